#include "audit/evidence/visit_verdict.h"

#include "audit/evidence/diagnosis.h"
#include "audit/evidence/visit_tests.h"

#include <math.h>
#include <stdlib.h>

enum {
    BURN_IN_SHARE = 10,
    /* Independent draws that the run must be worth: for its batches to be independent, and so for
     * any verdict; and for a pass. */
    LEAST_TO_JUDGE = 10 * VISIT_BATCHES,
    LEAST_TO_PASS = 2000,
    FROZEN_FRAMES = 100000, /* so many frames of one state are no accident */
    BISECTIONS = 50,
};

static const double WIDEST_TILT = 20; /* of a fitted epsilon, times the range of the levels */

struct visit_judge {
    struct context *context;
    const struct target *target;
    const struct visits *visits;
    struct findings *findings;
    struct visit_series series;
    struct visit_evidence evidence;
    double frames;
    double *shares; /* of each state */
    double *tilted;
};

static struct odds visit_odds(const uint32_t ends[2], const double weights[2],
                              const double visits[2])
{
    return (struct odds){ends[0] != ends[1],
                         ends[0],
                         ends[1],
                         weights[1] / weights[0],
                         visits[1] / visits[0],
                         {round(visits[1]), round(visits[0])}};
}

static void set_worst(const struct visit_judge *judge)
{
    const struct target *target = judge->target;
    const uint32_t *state = judge->evidence.extreme_states, *level = judge->evidence.extreme_levels;
    double weights[2][2] = {{0}}, visits[2][2] = {{0}};
    for (int end = 0; end < 2; end++) {
        weights[0][end] = target->weight[state[end]];
        visits[0][end] = judge->shares[state[end]] * judge->frames;
        visits[1][end] = judge->findings->level_shares[level[end]] * judge->frames;
        weights[1][end] = target->level_weight[level[end]];
    }
    judge->findings->worst_walks = visit_odds(
        (uint32_t[]){target->least[state[0]], target->least[state[1]]}, weights[0], visits[0]);
    judge->findings->worst_levels = visit_odds(level, weights[1], visits[1]);
}

/* Makes the target of another epsilon, and returns its mean level. */
static double tilt(const struct visit_judge *judge, double epsilon)
{
    const struct target *target = judge->target;
    const double *level = target->observed[OBSERVE_LEVEL];
    double total = 0;
    for (uint32_t state = 0; state < target->states; state++) {
        judge->tilted[state] = target->weight[state] * exp((epsilon - target->epsilon) *
                                                           (level[state] - target->levels[0]));
        total += judge->tilted[state];
    }
    for (uint32_t state = 0; state < target->states; state++)
        judge->tilted[state] /= total;
    return target_mean(target, judge->tilted, OBSERVE_LEVEL);
}

static double level_variance(const struct target *target, const double *weight)
{
    double mean = target_mean(target, weight, OBSERVE_LEVEL), variance = 0;
    for (uint32_t state = 0; state < target->states; state++)
        variance += weight[state] * pow(target->observed[OBSERVE_LEVEL][state] - mean, 2);
    return variance;
}

/* Finds the epsilon that gives the mean level, and names it if the run passes for that. */
static int fit_epsilon(const struct visit_judge *judge)
{
    const struct target *target = judge->target;
    struct findings *findings = judge->findings;
    double range = target->levels[target->level_count - 1] - target->levels[0];
    if (range == 0)
        return ERGOSAW_OK;
    double reach = WIDEST_TILT / range + 2 * fabs(target->epsilon);
    double low = target->epsilon - reach, high = target->epsilon + reach;
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = (low + high) / 2;
        if (tilt(judge, middle) < findings->means[OBSERVE_LEVEL].sampled)
            low = middle;
        else
            high = middle;
    }
    struct visit_evidence evidence;
    int status = visit_tests_run(judge->context, target, judge->tilted, &judge->series, &evidence);
    double error = evidence.errors[OBSERVE_LEVEL] / level_variance(target, judge->tilted);
    if (!status && test_pool_p_value(&evidence.pool) > fmax(findings->alpha, 0.01) &&
        fabs(low - target->epsilon) > 4 * error)
        diagnose_epsilon(target, low, error, findings);
    return status;
}

static bool keeps_first_bond(const struct visit_judge *judge, struct walk *walk)
{
    const struct target *target = judge->target;
    uint32_t steps = 0;
    for (uint32_t state = 0; walk->length && state < target->states; state++) {
        if (judge->shares[state] > 0) {
            walk_set_get(&target->walks, target->least[state], walk);
            steps |= 1U << walk->steps[0];
        }
    }
    return __builtin_popcount(steps) == 1 && judge->visits->changes > 0;
}

static int explain_failure(const struct visit_judge *judge)
{
    struct findings *findings = judge->findings;
    struct walk walk;
    findings->verdict = AUDIT_FAIL;
    findings->stationary = FOUND_FALSE;
    text_printf(&findings->reason, "the visits do not follow the target, as is plainest in %s",
                judge->evidence.pool.subject.text);
    set_worst(judge);
    if (!walk_init(&walk, judge->target->space.steps))
        return context_no_memory(judge->context);
    if (keeps_first_bond(judge, &walk))
        diagnose_fixed_bond(judge->target, findings);
    walk_free(&walk);
    int status = fit_epsilon(judge);
    if (!findings->diagnosis_count)
        findings_remark(findings,
                        "A trajectory must have a frame after a fixed number of steps, refused "
                        "ones included. If it has, and single steps pass an audit, look for state "
                        "that is left over from one step to the next.");
    return status;
}

static void set_sensitivity(const struct visit_judge *judge)
{
    const struct target *target = judge->target;
    const struct visit_evidence *evidence = &judge->evidence;
    struct findings *findings = judge->findings;
    double variance = level_variance(target, target->weight);
    double error = fmax(evidence->errors[OBSERVE_LEVEL],
                        sqrt(variance * evidence->inflation / 2 / judge->frames));
    if (variance > 1e-12)
        findings->epsilon_seen =
            test_pool_detectable(&evidence->pool, 1, findings->alpha) * error / variance;
    /* A state with (1 + excess) times its visits has z = excess / sqrt((1 + excess) / visits). */
    double z = test_pool_detectable(&evidence->pool, target->states, findings->alpha);
    double square = z * z * target_spread(target) / findings->independent;
    findings->weight_seen = (square + sqrt(square * square + 4 * square)) / 2;
}

static void remark_on_coverage(const struct visit_judge *judge)
{
    int64_t missed = 0;
    double weight = 0;
    for (uint32_t state = 0; state < judge->target->states; state++) {
        missed += !judge->visits->tour_of[state];
        weight += judge->visits->tour_of[state] ? 0 : judge->target->weight[state];
    }
    if (visits_prove_ergodicity(judge->visits))
        judge->findings->ergodic = FOUND_TRUE;
    else if (missed)
        findings_remark(judge->findings,
                        "Ergodicity is not proven: %s of the %s, with %.2g%% of the weight, never "
                        "appear.",
                        strings_format_count(missed).text,
                        judge->target->modulo ? "states" : "walks", 100 * weight);
}

static int judge_visits(struct visit_judge *judge)
{
    const struct target *target = judge->target;
    struct findings *findings = judge->findings;
    for (size_t i = 0; i < judge->series.batch * VISIT_BATCHES; i++)
        judge->shares[judge->series.states[i]] += 1 / judge->frames;
    if (!findings_set_distribution(findings, target, judge->shares))
        return context_no_memory(judge->context);
    int status =
        visit_tests_run(judge->context, target, target->weight, &judge->series, &judge->evidence);
    if (status)
        return status;
    remark_on_coverage(judge);
    /* A run that hardly moves has no scatter to show how slow it is. */
    bool frozen = !findings->changes && findings->attempts >= FROZEN_FRAMES;
    findings->independent = judge->frames / judge->evidence.inflation;
    if (target->states > 1)
        findings->independent = fmin(findings->independent, (double)findings->changes + 1);
    if (findings->independent >= LEAST_TO_JUDGE || frozen) {
        findings->p_value = test_pool_p_value(&judge->evidence.pool);
        for (int k = 0; k < OBSERVABLES; k++)
            findings->means[k].error = judge->evidence.errors[k];
        set_sensitivity(judge);
    }
    if (findings->p_value < findings->alpha)
        return explain_failure(judge);
    if (findings->independent >= LEAST_TO_PASS) {
        findings->verdict = AUDIT_PASS;
        findings->stationary = FOUND_TRUE;
        return ERGOSAW_OK;
    }
    text_printf(&findings->reason,
                "its frames are worth at most %.0f independent draws, and a pass needs %d; run the "
                "simulation at least %.0f times as long, or take a shorter walk",
                findings->independent, LEAST_TO_PASS,
                ceil(1.5 * LEAST_TO_PASS / findings->independent));
    return ERGOSAW_OK;
}

int visit_verdict(struct context *context, const struct target *target, const struct visits *visits,
                  bool burns_in, struct findings *findings)
{
    size_t batch = (visits->count - (burns_in ? visits->count / BURN_IN_SHARE : 0)) / VISIT_BATCHES;
    findings->attempts = visits->frames;
    findings->changes = visits->changes;
    if (!batch) {
        text_printf(&findings->reason,
                    "it has %s frames to test, and a pass needs %d independent ones; run the "
                    "simulation for longer",
                    strings_format_count(visits->frames).text, LEAST_TO_PASS);
        return ERGOSAW_OK;
    }
    struct visit_judge judge = {
        .context = context,
        .target = target,
        .visits = visits,
        .findings = findings,
        .series = {visits->kept + visits->count - batch * VISIT_BATCHES, batch},
        .frames = (double)batch * VISIT_BATCHES,
        .shares = calloc(target->states, sizeof(double)),
        .tilted = calloc(target->states, sizeof(double))};
    int status = judge.shares && judge.tilted ? judge_visits(&judge) : context_no_memory(context);
    free(judge.shares);
    free(judge.tilted);
    return status;
}
