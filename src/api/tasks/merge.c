/* Merging is the journals' own command once more, with every unit taken from them and none run. */
#include "api/inputs/engine_options.h"
#include "engine/distribute/journal.h"

#include <stdlib.h>
#include <string.h>

static int gather(ergosaw_job *job)
{
    const char *paths = job_text(job, "journals");
    char *list = strdup(paths ? paths : ""), *rest = NULL;
    int status = list ? ERGOSAW_OK : context_no_memory(&job->context);
    for (char *path = list; !status && (path = strtok_r(path, "\n", &rest)); path = NULL)
        status = journal_gather(&job->context, path, &job->merged);
    free(list);
    if (!status &&
        (!job->merged || !journal_field_value(journal_heading(job->merged), JOURNAL_TASK)))
        return context_fail(
            &job->context, ERGOSAW_EINPUT,
            "there is nothing to merge; name the journals, like 'ergosaw merge *.journal'");
    return status;
}

static int merge(ergosaw_job *job)
{
    int status = gather(job);
    const struct journal_heading *heading = status ? NULL : journal_heading(job->merged);
    for (int i = JOURNAL_DIM; i < JOURNAL_FIELDS && !status; i++) {
        /* The moves are named once: by the algorithm, if there is one. */
        bool unset = i == JOURNAL_MOVES && journal_field_value(heading, JOURNAL_ALGORITHM);
        status = ergosaw_job_set(job, journal_field_name(i),
                                 unset ? NULL : journal_field_value(heading, i));
    }
    const char *task = status ? "" : journal_field_value(heading, JOURNAL_TASK);
    if (!status && strcmp(task, "classes") != 0 &&
        (job_text(job, "expect") || job_text(job, "html")))
        status = context_fail(
            &job->context, ERGOSAW_EINPUT,
            "these are the journals of a count, which has no verdict; drop --expect and --html");
    if (!status)
        status = ergosaw_job_set(job, "contacts", strcmp(task, "contacts") == 0 ? "yes" : NULL);
    if (!status)
        status = strcmp(task, "classes") == 0 ? classes_body(job) : count_body(job);
    journal_close(job->merged);
    job->merged = NULL;
    return status;
}

int ergosaw_merge(ergosaw_job *job, ergosaw_result_fn *receive, void *data)
{
    return job_run(job, &command_merge, merge, receive, data);
}
