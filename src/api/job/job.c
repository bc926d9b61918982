#include "config.h"

#include "api/job/job.h"

#include "api/job/settings.h"
#include "base/strings.h"
#include "base/system.h"
#include "engine/count/count.h"
#include "engine/distribute/cluster.h"
#include "engine/search/minima.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_THREADS = 4096 };

const char *ergosaw_version(void)
{
    return PACKAGE_VERSION;
}

const char *ergosaw_strerror(int status)
{
    static const char *const texts[] = {
        "done",          "a check failed",           "bad input",  "a limit was reached",
        "out of memory", "a read or a write failed", "interrupted"};
    return (size_t)status < COUNT_OF(texts) ? texts[status] : "unknown status";
}

ergosaw_job *ergosaw_job_new(void)
{
    ergosaw_job *job = calloc(1, sizeof *job);
    if (job)
        context_init(&job->context);
    return job;
}

void ergosaw_job_free(ergosaw_job *job)
{
    if (!job)
        return;
    for (size_t i = 0; i < job->count; i++)
        free(job->settings[i].value);
    free(job->settings);
    cluster_leave(job->cluster);
    context_destroy(&job->context);
    free(job);
}

int ergosaw_job_set(ergosaw_job *job, const char *name, const char *value)
{
    int status = settings_find(&job->context, name, &name);
    if (status)
        return status;
    size_t i = 0;
    while (i < job->count && strcmp(job->settings[i].name, name) != 0)
        i++;
    char *copy = value ? strdup(value) : NULL;
    if ((value && !copy) ||
        !array_reserve(&job->settings, &job->capacity, i + 1, sizeof *job->settings)) {
        free(copy);
        return context_no_memory(&job->context);
    }
    if (i < job->count)
        free(job->settings[i].value);
    else
        job->count++;
    job->settings[i] = (struct setting){name, copy};
    return ERGOSAW_OK;
}

const char *ergosaw_job_message(const ergosaw_job *job)
{
    return job->context.message;
}

void ergosaw_job_interrupt(ergosaw_job *job)
{
    atomic_store(&job->context.interrupted, 1);
}

void ergosaw_job_on_progress(ergosaw_job *job, ergosaw_progress_fn *report, void *data)
{
    job->context.progress = report;
    job->context.progress_data = data;
}

void ergosaw_job_on_note(ergosaw_job *job, ergosaw_note_fn *report, void *data)
{
    job->context.note = report;
    job->context.note_data = data;
}

int ergosaw_job_join(ergosaw_job *job, int *served)
{
    static const struct unit_kind *const kinds[] = {&count_units, &contact_units, &search_units,
                                                    NULL};
    bool done = false;
    int status =
        job->cluster ? ERGOSAW_OK : cluster_join(&job->context, kinds, &job->cluster, &done);
    *served = done;
    return status;
}

static int apply_resources(ergosaw_job *job)
{
    struct context *context = &job->context;
    struct allowance allowance =
        job->cluster ? cluster_allowance(job->cluster)
                     : (struct allowance){1, system_cores(), system_memory_default()};
    int64_t threads = allowance.threads;
    double seconds = INFINITY;
    int status = job_integer(job, "threads", 1, MAX_THREADS, &threads);
    if (!status)
        status = job_number(job, "time-limit", 0, INFINITY, &seconds);
    context->threads = (int)threads;
    context_set_deadline(context, system_clock() + seconds);

    const char *memory = job_text(job, "memory");
    if (!memory)
        context->memory = allowance.memory;
    else if (!strings_parse_size(memory, &context->memory))
        status = context_fail(context, ERGOSAW_EINPUT,
                              "--memory '%s' is no size; write it like 500M or 8G", memory);
    else if (context->memory > system_memory_limit() / 100 * 95)
        context->memory = system_memory_limit() / 100 * 95;
    return status;
}

int job_run(ergosaw_job *job, int (*body)(ergosaw_job *job), ergosaw_result_fn *receive, void *data)
{
    job->receive = receive;
    job->data = data;
    job->emitted = 0;
    job->context.message[0] = '\0';
    job->context.label = NULL;
    int status = apply_resources(job);
    if (!status)
        status = body(job);
    if (!status)
        job->context.message[0] = '\0';
    atomic_store(&job->context.interrupted, 0);
    return status;
}

int job_show(ergosaw_job *job, ergosaw_value *result)
{
    if (!result || result->broken)
        return context_no_memory(&job->context);
    result->first = job->emitted++ == 0;
    int status = job->receive ? job->receive(job->data, result) : ERGOSAW_OK;
    return status ? context_fail(&job->context, status, "%s", ergosaw_strerror(status)) : status;
}

int job_emit(ergosaw_job *job, ergosaw_value *result)
{
    int status = job_show(job, result);
    value_free(result);
    return status;
}

void job_label_steps(ergosaw_job *job, int steps)
{
    snprintf(job->label, sizeof job->label, "N=%d: ", steps);
    job->context.label = job->label;
}

const char *job_text(const ergosaw_job *job, const char *name)
{
    for (size_t i = 0; i < job->count; i++)
        if (strcmp(job->settings[i].name, name) == 0)
            return job->settings[i].value;
    return NULL;
}

bool job_switch(const ergosaw_job *job, const char *name)
{
    const char *text = job_text(job, name);
    return text && strcasecmp(text, "no") != 0 && strcasecmp(text, "false") != 0 &&
           strcmp(text, "0") != 0;
}

int job_integer(ergosaw_job *job, const char *name, int64_t least, int64_t most, int64_t *integer)
{
    const char *text = job_text(job, name);
    int64_t given;
    if (!text)
        return ERGOSAW_OK;
    if (!strings_parse_integer(text, &given) || given < least || given > most)
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--%s cannot be '%s'; give a whole number from %" PRId64 " to %" PRId64,
                            name, text, least, most);
    *integer = given;
    return ERGOSAW_OK;
}

int job_number(ergosaw_job *job, const char *name, double least, double most, double *number)
{
    const char *text = job_text(job, name);
    double given;
    if (!text)
        return ERGOSAW_OK;
    if (!strings_parse_number(text, &given) || given < least || given > most)
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--%s cannot be '%s'; give a number from %g to %g", name, text, least,
                            most);
    *number = given;
    return ERGOSAW_OK;
}

int job_choice(ergosaw_job *job, const char *name, const char *const *words, int *index)
{
    const char *text = job_text(job, name);
    if (!text)
        return ERGOSAW_OK;
    for (int i = 0; words[i]; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *index = i;
            return ERGOSAW_OK;
        }
    }
    struct text known = {0};
    for (int i = 0; words[i]; i++)
        text_printf(&known, "%s%s", i == 0 ? "" : words[i + 1] ? ", " : " or ", words[i]);
    context_explain(&job->context, "--%s cannot be '%s'; take %s", name, text, text_string(&known));
    text_free(&known);
    return ERGOSAW_EINPUT;
}

int job_epsilons(ergosaw_job *job, bool allow_infinite, struct epsilons *epsilons)
{
    const char *list = job_text(job, "epsilon");
    epsilons->count = 0;
    for (struct phrase item; strings_next(&list, ',', &item); epsilons->count++) {
        if (epsilons->count == MAX_EPSILONS)
            return context_fail(&job->context, ERGOSAW_EINPUT,
                                "--epsilon has too many values; give at most %d", MAX_EPSILONS);
        double *value = &epsilons->value[epsilons->count];
        if (!strings_parse_number(item.text, value) || (isinf(*value) && !allow_infinite))
            return context_fail(&job->context, ERGOSAW_EINPUT,
                                "--epsilon cannot be '%s'; give %snumbers with commas between, "
                                "like 0.5,1%s",
                                item.text, allow_infinite ? "" : "finite ",
                                allow_infinite ? ",inf" : "");
    }
    return ERGOSAW_OK;
}
