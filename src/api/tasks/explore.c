/* The tasks explore and path: one search a walk, its result, and perhaps its certificate. With
 * "family", the walks share one certificate. */
#include "api/inputs/input_walks.h"
#include "engine/family/family_search.h"
#include "engine/family/neck.h"
#include "io/report/explore_report.h"
#include "io/report/family_report.h"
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

struct family_inquiry {
    struct search_tree_limits limits;
    struct draft certificate;
    struct model model; /* of the first walk, without its energy */
    struct cover cover;
};

/* The lattice, the geometry's name and the moves are settings; the rest may come from a walk. */
static int share_model(const struct input_walk *input, struct family_inquiry *inquiry)
{
    const struct space *own = &input->model->space, *shared = &inquiry->model.space;
    const char *path = job_text(input->job, "certificate");
    if (input->index == 0) {
        inquiry->model = *input->model;
        inquiry->model.space.energy = NULL;
        return path ? input_walks_open_output(input->job, path, &inquiry->certificate) : ERGOSAW_OK;
    }
    if (path && (own->geometry.dim != shared->geometry.dim ||
                 point_compare(&own->origin, &shared->origin) != 0))
        return context_fail(&input->job->context, ERGOSAW_EINPUT,
                            "walk %zu has another dimension or origin than the first, and a "
                            "certificate is about one model; give --dim and --origin",
                            input->index + 1);
    return ERGOSAW_OK;
}

/* Adds a trapped walk to the cover, and its family if it has one. */
static int grow(const struct input_walk *input, struct search_tree *closed, struct cover *cover,
                struct family *family)
{
    struct family single = {.first = *input->walk, .size = closed->set.count};
    int status = family_search(closed, family);
    if (!cover_add(cover, &single) || (family->runs && !cover_add(cover, family)))
        return context_no_memory(&input->job->context);
    return status;
}

static int inquire_family(struct input_walk *input, void *data)
{
    struct family_inquiry *inquiry = data;
    ergosaw_job *job = input->job;
    int status = neck_check_model(input->model, &job->context);
    if (status || (status = share_model(input, inquiry)))
        return status;
    struct exploration exploration = {0};
    struct family family = {0};
    status = explore_class(&job->context, input->model, input->walk, job_switch(job, "all"),
                           &inquiry->limits, &exploration);
    bool decided = !status;
    if (decided && exploration.closed && !exploration.found)
        status = grow(input, exploration.closed, &inquiry->cover, &family);
    if (!status || status == ERGOSAW_ELIMIT || status == ERGOSAW_EINTERRUPTED) {
        ergosaw_value *result = input_walk_result(input, &family_layout);
        explore_report_put_class(result, &exploration, decided);
        family_report_put(result, &family, &input->model->space);
        int later = job_emit(job, result);
        status = later ? later : status;
    }
    family_free(&family);
    exploration_free(&exploration);
    return status;
}

static int certify_cover(struct context *context, struct family_inquiry *inquiry)
{
    struct cover *cover = &inquiry->cover;
    if (!cover_settle(cover))
        return context_no_memory(context);
    if (!cover->every) {
        context_note(context, "no family was established, so no certificate was written");
        return ERGOSAW_OK;
    }
    int status = certificate_write_cover(&inquiry->certificate, context, &inquiry->model, cover);
    if (!status)
        context_note(context, "the certificate claims a trapped walk for %s",
                     family_report_lengths(cover->first, cover->every).text);
    return status;
}

static int run_families(ergosaw_job *job)
{
    struct family_inquiry inquiry = {0};
    int status = input_walks_limits(job, &inquiry.limits);
    if (!status)
        status = input_walks_each(job, INPUT_WALK_MOVES, inquire_family, &inquiry);
    bool usable = !status || status == ERGOSAW_ELIMIT || status == ERGOSAW_EINTERRUPTED;
    if (usable && inquiry.certificate.stream) {
        int later = certify_cover(&job->context, &inquiry);
        status = later ? later : status;
    }
    draft_discard(&inquiry.certificate);
    cover_free(&inquiry.cover);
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
    return job_switch(job, "family") ? run_families(job) : run(job, false);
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
