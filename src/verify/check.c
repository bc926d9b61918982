/* A check runs the library's public tasks, on a job of its own, just as a user's command would. */
#include "verify/claim.h"

#include "base/strings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 12 };

struct option {
    struct phrase name, values;
};

struct command_sweep {
    struct check_run *run;
    ergosaw_job *job;
    int (*task)(ergosaw_job *job, ergosaw_result_fn *receive, void *data);
    struct option options[MAX_OPTIONS];
    int count;
    check_result_fn *receive;
    void *data;
    bool first;
};

static void relay_progress(void *data, const char *stage, double fraction)
{
    struct command_sweep *sweep = data;
    if (context_poll(&sweep->run->job->context, stage, fraction))
        ergosaw_job_interrupt(sweep->job);
}

static int relay_result(void *data, const ergosaw_value *result)
{
    struct command_sweep *sweep = data;
    bool first = sweep->first;
    sweep->first = false;
    return sweep->receive(sweep->data, result, first);
}

static int run_once(struct command_sweep *sweep)
{
    struct context *context = &sweep->run->job->context;
    sweep->first = true;
    int status = sweep->task(sweep->job, relay_result, sweep);
    int stopped = context_poll(context, "", -1);
    return stopped || !status
               ? stopped
               : context_fail(context, status, "%s", ergosaw_job_message(sweep->job));
}

/* Runs every choice of values for the options from `index` on. */
static int run_choices(struct command_sweep *sweep, int index)
{
    if (index == sweep->count)
        return run_once(sweep);
    const char *values = sweep->options[index].values.text;
    int status = ERGOSAW_OK;
    for (struct phrase value; !status && strings_next(&values, '|', &value);) {
        status = ergosaw_job_set(sweep->job, sweep->options[index].name.text, value.text);
        status = status ? context_fail(&sweep->run->job->context, status, "%s",
                                       ergosaw_job_message(sweep->job))
                        : run_choices(sweep, index + 1);
    }
    return status;
}

static struct option *find_option(struct command_sweep *sweep, const char *word)
{
    static const char *const letters[][2] = {{"-a", "algorithm"}, {"-d", "dim"},
                                             {"-e", "ensemble"},  {"-g", "geometry"},
                                             {"-m", "moves"},     {"-n", "steps"}};
    const char *name = word[0] == '-' ? word + 2 : "walk";
    for (size_t i = 0; i < COUNT_OF(letters); i++)
        name = strcmp(word, letters[i][0]) == 0 ? letters[i][1] : name;
    struct option *option = sweep->options;
    while (option < sweep->options + sweep->count && strcmp(option->name.text, name) != 0)
        option++;
    sweep->count += option == sweep->options + sweep->count;
    snprintf(option->name.text, sizeof option->name.text, "%.40s", name);
    return option;
}

int check_run_sweep(struct check_run *run, const char *words, check_result_fn *receive, void *data)
{
    static const struct {
        const char *name;
        int (*task)(ergosaw_job *job, ergosaw_result_fn *receive, void *data);
    } tasks[] = {{"classes", ergosaw_classes},
                 {"list", ergosaw_list},
                 {"explore", ergosaw_explore},
                 {"chain", ergosaw_chain},
                 {"sample", ergosaw_sample}};
    struct command_sweep sweep = {
        .run = run, .job = ergosaw_job_new(), .receive = receive, .data = data};
    struct phrase word;
    strings_next(&words, ' ', &word);
    for (size_t i = 0; i < COUNT_OF(tasks); i++)
        sweep.task = strcmp(word.text, tasks[i].name) == 0 ? tasks[i].task : sweep.task;
    if (!sweep.job || !sweep.task ||
        ergosaw_job_set(sweep.job, "threads", job_text(run->job, "threads")) ||
        ergosaw_job_set(sweep.job, "memory", job_text(run->job, "memory"))) {
        ergosaw_job_free(sweep.job);
        return context_no_memory(&run->job->context);
    }
    ergosaw_job_on_progress(sweep.job, relay_progress, &sweep);

    int status = ERGOSAW_OK;
    struct option *awaiting = NULL; /* its value */
    while (!status && strings_next(&words, ' ', &word)) {
        char *last = strchr(word.text, ';');
        if (last)
            *last = '\0';
        bool named = word.text[0] == '-';
        struct option *option = named || !awaiting ? find_option(&sweep, word.text) : awaiting;
        option->values = named ? (struct phrase){"yes"} : word;
        awaiting = named && !last ? option : NULL;
        if (last || !words)
            status = run_choices(&sweep, 0);
    }
    ergosaw_job_free(sweep.job);
    return status;
}

struct text *check_next_value(struct check_run *run)
{
    text_add(&run->computed, run->computed.length ? ", " : "");
    return &run->computed;
}

void check_keep_walk(struct check_run *run, const ergosaw_value *result,
                     const ergosaw_value *placed)
{
    if (!placed || ergosaw_value_get(run->entry, "evidence"))
        return;
    ergosaw_value *evidence = value_put_object(run->entry, "evidence");
    value_put_copy(evidence, "dim", ergosaw_value_get(result, "dim"));
    value_put_copy(evidence, "geometry", ergosaw_value_get(result, "geometry"));
    value_put_copy(evidence, "walk", ergosaw_value_get(placed, "walk"));
    value_put_copy(evidence, "origin",
                   ergosaw_value_get(placed, value_has(placed, "start") ? "start" : "origin"));
}

/* Reads "A", "A +- B", "A to B" or "at least A"; an error counts `errors` times. */
static bool read_interval(const char *text, double errors, double *low, double *high)
{
    bool unbounded = strncmp(text, "at least ", strlen("at least ")) == 0;
    const char *from = unbounded ? text + strlen("at least ") : text;
    char *rest;
    double first = strtod(from, &rest), second = 0;
    bool spread = strncmp(rest, " +- ", 4) == 0, range = strncmp(rest, " to ", 4) == 0;
    if (rest == from ||
        (spread || range ? !strings_parse_number(rest + 4, &second) : *rest != '\0'))
        return false;
    *low = spread ? first - errors * second : first;
    *high = unbounded ? INFINITY : range ? second : first + errors * second;
    return true;
}

bool check_matches(const char *computed, const char *expected)
{
    struct phrase found, wanted;
    while (strings_next(&expected, ',', &wanted)) {
        double low[2], high[2];
        if (!strings_next(&computed, ',', &found))
            return false;
        bool numbers = read_interval(found.text, 2, &low[0], &high[0]) &&
                       read_interval(wanted.text, 1, &low[1], &high[1]);
        if (numbers ? !(high[0] >= low[1] && low[0] <= high[1])
                    : strcmp(found.text, wanted.text) != 0)
            return false;
    }
    return !computed;
}
