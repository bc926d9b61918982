/* Finds the least length at which reptation is not ergodic, through the library.
 *
 *     cc classes.c $(pkg-config --cflags --libs ergosaw) -o classes
 */
#include <ergosaw.h>

#include <inttypes.h>
#include <stdio.h>

static int show(void *data, const ergosaw_value *result)
{
    (void)data;
    int ergodic;
    int status = ergosaw_value_read_boolean(result, "ergodic", &ergodic);
    if (status == ERGOSAW_ENULL || (!status && ergodic))
        return ERGOSAW_OK; /* if it is undecided, the task's own status will say why */

    const ergosaw_value *witness = ergosaw_value_at(ergosaw_value_get(result, "witnesses"), 0);
    int64_t steps, classes;
    const char *walk;
    if (!status)
        status = ergosaw_value_read_integer(result, "steps", &steps);
    if (!status)
        status = ergosaw_value_read_integer(result, "classes", &classes);
    if (!status)
        status = ergosaw_value_read_string(witness, "walk", &walk);
    if (!status)
        printf("N=%" PRId64 ": %" PRId64 " classes; %s is trapped\n", steps, classes, walk);
    return status;
}

int main(int argc, char **argv)
{
    ergosaw_job *job = ergosaw_job_new();
    if (!job)
        return 1;
    int status = ergosaw_job_set(job, "algorithm", argc > 1 ? argv[1] : "reptation");
    if (!status)
        status = ergosaw_job_set(job, "steps", "3..14");
    if (!status)
        status = ergosaw_job_set(job, "first-failure", "yes");
    if (!status)
        status = ergosaw_classes(job, show, NULL);
    if (status)
        fprintf(stderr, "%s: %s\n", ergosaw_strerror(status), ergosaw_job_message(job));
    ergosaw_job_free(job);
    return status;
}
