/* The tasks explore and path: one search a walk, its result, and perhaps its certificate. */
#include "api/inputs/input_walks.h"
#include "io/report/explore_report.h"
#include "io/store/certificate.h"

/* A walk of a path is held in the result, and again, with room to grow, in its formatted form. */
enum { BYTES_PER_STEP = 4, BYTES_PER_MOVE = 512 };

struct inquiry {
    bool path;
    struct search_tree_limits limits;
};

static int open_certificate(const struct input_walk *input, struct draft *draft)
{
    struct context *context = &input->job->context;
    const char *path = job_text(input->job, "certificate");
    if (!path)
        return ERGOSAW_OK;
    if (input->count > 1)
        return context_fail(context, ERGOSAW_EINPUT,
                            "a certificate is about one walk, and there are %zu; give them one at "
                            "a time",
                            input->count);
    if (input->model->moves.user)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the checker knows the built-in moves only; drop --certificate");
    return input_walks_open_output(input->job, path, draft);
}

static int emit(const struct input_walk *input, const struct inquiry *inquiry,
                const struct exploration *exploration, bool decided)
{
    ergosaw_value *result =
        input_walk_result(input, inquiry->path ? &path_layout : &explore_layout);
    if (!inquiry->path) {
        explore_report_put_class(result, exploration, decided);
        return job_emit(input->job, result);
    }
    if (input->target)
        explore_report_put_walk(value_put_object(result, "to"), input->target,
                                &input->model->space);
    else
        value_put_null(result, "to");
    value_put_boolean(result, "shortest", job_switch(input->job, "shortest"));
    explore_report_put_path(result, exploration, decided);
    return job_emit(input->job, result);
}

static int search(const struct input_walk *input, const struct inquiry *inquiry,
                  struct exploration *exploration)
{
    ergosaw_job *job = input->job;
    if (!inquiry->path)
        return explore_class(&job->context, input->model, input->walk, job_switch(job, "all"),
                             &inquiry->limits, exploration);
    int status = explore_path(&job->context, input->model, input->walk, input->target,
                              job_switch(job, "shortest"), &inquiry->limits, exploration);
    double bytes =
        (double)exploration->path_length * (BYTES_PER_STEP * input->walk->length + BYTES_PER_MOVE);
    return status ? status
                  : context_afford(&job->context, "a path was found, but listing it", bytes,
                                   "raise --memory, or write it with explore --certificate");
}

static int inquire(struct input_walk *input, void *data)
{
    struct context *context = &input->job->context;
    struct draft certificate = {0};
    struct exploration exploration = {0};
    int status = open_certificate(input, &certificate);
    if (status)
        return status;
    status = search(input, data, &exploration);
    if (!status || status == ERGOSAW_ELIMIT || status == ERGOSAW_EINTERRUPTED) {
        /* The result comes first, so that a full disk does not lose it. */
        int later = emit(input, data, &exploration, !status);
        if (!later && certificate.stream && (exploration.closed || exploration.found))
            later = certificate_write(&certificate, &exploration, input->target);
        else if (!later && certificate.stream)
            context_note(context, "nothing was established, so no certificate was written");
        status = later ? later : status;
    }
    draft_discard(&certificate);
    exploration_free(&exploration);
    return status;
}

static int run(ergosaw_job *job, bool path)
{
    struct inquiry inquiry = {.path = path};
    int status = input_walks_limits(job, &inquiry.limits);
    return status ? status
                  : input_walks_each(job, INPUT_WALK_MOVES | (path ? INPUT_WALK_TARGET : 0),
                                     inquire, &inquiry);
}

static int explore(ergosaw_job *job)
{
    return run(job, false);
}

static int path(ergosaw_job *job)
{
    return run(job, true);
}

int ergosaw_explore(ergosaw_job *job, ergosaw_result_fn *receive, void *data)
{
    return job_run(job, &command_explore, explore, receive, data);
}

int ergosaw_path(ergosaw_job *job, ergosaw_result_fn *receive, void *data)
{
    return job_run(job, &command_path, path, receive, data);
}
