/* The task chain: one exact audit for each length and attraction. */
#include "api/inputs/sampler_options.h"
#include "api/inputs/user_move_options.h"
#include "base/file.h"
#include "io/report/chain_report.h"
#include "io/report/sampling_report.h"
#include "mc/exact/matrix_analysis.h"
#include "mc/exact/moves_matrix.h"
#include "mc/exact/sampler_matrix.h"

static int analyse_one(ergosaw_job *job, const struct sampler_options *options, double epsilon)
{
    struct context *context = &job->context;
    const struct model *model = &options->model_options.model;
    const char *path = job_text(job, "distribution");
    struct sampler_params params;
    struct draft draft = {0};
    struct matrix matrix = {0};
    struct matrix_analysis analysis = {0};
    struct walk walk;
    int status = walk_init(&walk, model->space.steps) ? ERGOSAW_OK : context_no_memory(context);
    if (!status && options->method)
        status = sampler_options_params(job, options, epsilon, &params);
    if (!status && path)
        status = draft_open(&draft, context, path);
    if (!status)
        status = options->method ? matrix_from_sampler(context, &model->space, &params, &matrix)
                                 : matrix_from_moves(context, model, epsilon, &matrix);
    if (!status)
        status = matrix_analyse(context, &matrix, &analysis);
    if (!status && path)
        status = chain_report_distribution(context, &draft, &matrix, &analysis, &walk);
    /* The verdicts stand even if a later figure could not be had. */
    if (analysis.judged) {
        ergosaw_value *result = value_new(&chain_layout);
        sampler_options_describe(result, options, options->method ? &params : NULL, epsilon);
        chain_report_put(result, &matrix, &analysis, &walk);
        int shown = job_emit(job, result);
        status = shown ? shown : status;
    }
    draft_discard(&draft);
    matrix_analysis_free(&analysis);
    matrix_free(&matrix);
    walk_free(&walk);
    return status;
}

static int chain(ergosaw_job *job)
{
    struct sampler_options options;
    int status =
        sampler_options_read(job, (struct needs){.moves = user_moves_given(job)}, &options);
    if (!status)
        status = sampler_options_one_result(job, &options, "distribution");
    while (!status) {
        job_label_steps(job, options.model_options.model.space.steps);
        for (int i = 0; i < options.epsilons.count && !status; i++)
            status = analyse_one(job, &options, options.epsilons.value[i]);
        if (!model_options_advance(&options.model_options))
            break;
    }
    model_options_close(&options.model_options);
    return status;
}

int ergosaw_chain(ergosaw_job *job, ergosaw_result_fn *receive, void *data)
{
    return job_run(job, &command_chain, chain, receive, data);
}
