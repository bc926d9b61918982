#include "audit/step_audit.h"

#include "audit/evidence/flow_verdict.h"
#include "audit/steps/enumerated_flows.h"
#include "audit/steps/sampled_flows.h"

#include <math.h>

/* The branches, from all walks together, that take some minutes. Beyond that sampling is quicker.
 * Hardly a step has fewer than FEW_BRANCHES from each walk. */
static const double PYTHON_BRANCHES = 1e7, PLUGIN_BRANCHES = 3e8, FEW_BRANCHES = 20;

/* The steps of sampling, if none are asked for. */
static const double LEAST_ATTEMPTS = 2e6, ATTEMPTS_PER_STATE = 100, MOST_ATTEMPTS = 2e7;

/* 0 if there are too many walks to try. */
static int branch_limit(const struct target *target, const struct step_audit *audit)
{
    if (!audit->may_sample)
        return MAX_BRANCHES;
    double all = audit->code.kind == USER_PYTHON ? PYTHON_BRANCHES : PLUGIN_BRANCHES;
    double each = all / target->states;
    return each < FEW_BRANCHES ? 0 : (int)fmin(each, MAX_BRANCHES);
}

/* Leaves the findings with an obstacle, and returns ERGOSAW_OK, if sampling should take over. */
static int enumerate(struct context *context, const struct target *target,
                     const struct step_audit *audit, struct findings *findings)
{
    struct user_code code = audit->code;
    code.step_use = STEP_ENUMERATED;
    code.max_branches = branch_limit(target, audit);
    if (!code.max_branches) {
        text_printf(&findings->obstacle, "%s walks would take too long",
                    strings_format_count(target->walk_count).text);
        return text_check(&findings->obstacle, context);
    }
    struct step_runner runner;
    struct flows flows = {0};
    int status = step_runner_open(&runner, context, target, &code, findings);
    if (!status)
        status = enumerated_flows(&runner, &flows);
    const char *obstacle = runner.session ? user_session_obstacle(runner.session) : NULL;
    if (obstacle && audit->may_sample)
        text_add(&findings->obstacle, obstacle);
    step_runner_close(&runner);
    if (findings->obstacle.length)
        status = ERGOSAW_OK;
    else if (!status)
        status = flow_verdict(context, target, &flows, findings);
    flows_free(&flows);
    return status;
}

static int sample(struct context *context, const struct target *target,
                  const struct step_audit *audit, struct findings *findings)
{
    struct user_code code = audit->code;
    code.step_use = STEP_SAMPLED;
    int64_t attempts = audit->attempts;
    if (!attempts)
        attempts =
            (int64_t)fmin(fmax(ATTEMPTS_PER_STATE * target->states, LEAST_ATTEMPTS), MOST_ATTEMPTS);
    struct step_runner runner;
    struct flows flows = {0};
    bool stopped = false;
    findings->method = METHOD_SAMPLED;
    int status = step_runner_open(&runner, context, target, &code, findings);
    if (!status)
        status = sampled_flows(&runner, attempts, code.seed, &flows);
    step_runner_close(&runner);
    if (flows.logged)
        status = findings_outlast_deadline(context, status, &stopped);
    if (!status)
        status = flow_verdict(context, target, &flows, findings);
    if (!status && stopped)
        findings_stop_short(findings);
    flows_free(&flows);
    return status;
}

int step_audit_run(struct context *context, const struct target *target,
                   const struct step_audit *audit, struct findings *findings)
{
    findings_init(findings, target, METHOD_ENUMERATED, audit->alpha);
    int status = audit->may_enumerate ? enumerate(context, target, audit, findings) : ERGOSAW_OK;
    if (!status && findings->obstacle.length)
        context_note(context, "sampling, because the step cannot be followed exactly: %s",
                     text_string(&findings->obstacle));
    if (!status && (!audit->may_enumerate || findings->obstacle.length))
        status = sample(context, target, audit, findings);
    if (status == VISIT_DONE)
        return ERGOSAW_OK;
    if (status)
        findings->verdict = AUDIT_UNDECIDED;
    return status;
}
