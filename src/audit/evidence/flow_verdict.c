#include "audit/evidence/flow_verdict.h"

#include "audit/evidence/diagnosis.h"
#include "audit/evidence/flow_summary.h"
#include "audit/evidence/flow_tests.h"

#include <math.h>
#include <stdlib.h>

/* Steps that changed the state, which a pass needs: in all, and for each state that has weight.
 * Without detailed balance it needs more, because a drift is fainter than the imbalance. */
enum { LEAST_CHANGES = 10000, CHANGES_PER_STATE = 10, UNBALANCED_CHANGES_PER_STATE = 100 };

/* A drift of this z, in the direction that an imbalance predicts, keeps a verdict open. */
static const double SUSPICIOUS = 3;

/* A closed set counts once its states are shown to be left so many times less often than the
 * others are. The rate of the others is taken as at least LAZIEST, and as 1 if nothing
 * ever moves. */
static const double CLOSED_RATIO = 25, LAZIEST = 0.01;
static const double EXITS_OWED = 200; /* by a set that is entered, under detailed balance */

static const double NEGLIGIBLE_WEIGHT = 1e-4; /* of states that were left but never entered */
static const double MOST_WEIGHT = 0.99;       /* of a class that can stand for the whole chain */
static const double ROUNDING = 1e-15;         /* of a probability that is 1 less another */
enum { MAX_SETTLED_PAIRS = 1000000 };

struct flow_judge {
    struct context *context;
    const struct target *target;
    const struct flows *flows;
    struct findings *findings;
    struct flow_classes classes;
};

static enum established truth(bool holds)
{
    return holds ? FOUND_TRUE : FOUND_FALSE;
}

static int set_closed(const struct flow_judge *judge, uint32_t class)
{
    struct flow_chain chain = {judge->flows, &judge->classes, class};
    return flow_summary_closed_set(judge->target, &chain, judge->findings)
               ? ERGOSAW_OK
               : context_no_memory(judge->context);
}

/* ---- Exact flows ---- */

static bool nearly_equal(double a, double b, double tries)
{
    return fabs(a - b) <= FLOW_TOLERANCE * fmax(a, b) + ROUNDING * tries;
}

static void judge_exact_balance(const struct flow_judge *judge)
{
    const struct flows *flows = judge->flows;
    const struct flow_pair *worst = NULL;
    double most = 0;
    for (const struct flow_pair *pair = flows->pairs; pair < flows->pairs + flows->count; pair++) {
        const double *flow = pair->flow;
        double tries = flows->tries[pair->state[0]] + flows->tries[pair->state[1]];
        double imbalance = fabs(flow[0] - flow[1]) / (flow[0] + flow[1]);
        if (!nearly_equal(flow[0], flow[1], tries) && imbalance > most * (1 + FLOW_TOLERANCE)) {
            most = imbalance;
            worst = pair;
        }
    }
    judge->findings->balanced = truth(!worst);
    if (worst)
        judge->findings->worst_walks = flow_summary_pair(judge->target, worst, false);
}

static int judge_exact_stationarity(const struct flow_judge *judge)
{
    const struct flows *flows = judge->flows;
    struct traffic {
        double in, out, tries;
    } *traffic = calloc(flows->states, sizeof *traffic);
    if (!traffic)
        return context_no_memory(judge->context);
    for (const struct flow_pair *pair = flows->pairs; pair < flows->pairs + flows->count; pair++) {
        for (int end = 0; end < 2; end++) {
            struct traffic *own = &traffic[pair->state[end]];
            own->out += pair->flow[end];
            own->in += pair->flow[!end];
            own->tries += flows->tries[pair->state[0]] + flows->tries[pair->state[1]];
        }
    }
    int64_t changed = 0;
    for (uint32_t state = 0; state < flows->states; state++)
        changed += !nearly_equal(traffic[state].in, traffic[state].out, traffic[state].tries);
    free(traffic);
    judge->findings->stationary = truth(!changed || judge->findings->balanced == FOUND_TRUE);
    if (judge->findings->stationary == FOUND_FALSE)
        text_printf(&judge->findings->reason,
                    "one step from the target changes the weights of %s of the %s %s",
                    strings_format_count(changed).text, strings_format_count(flows->states).text,
                    judge->target->modulo ? "states" : "walks");
    return ERGOSAW_OK;
}

static int judge_exact(const struct flow_judge *judge)
{
    const struct components *components = &judge->classes.components;
    struct findings *findings = judge->findings;
    judge_exact_balance(judge);
    findings->weight_seen = FLOW_TOLERANCE;
    findings->classes = components->count;
    findings->ergodic = FOUND_TRUE;
    int status = judge_exact_stationarity(judge);
    if (status || components->count == 1)
        return status;
    /* Of the closed classes, the lightest says most about what is missing. */
    uint32_t lightest = 0;
    for (uint32_t class = 0; class < components->count; class ++)
        if (!components->open[class] &&
            judge->classes.weight[class] < judge->classes.weight[lightest] * (1 - FLOW_TOLERANCE))
            lightest = class;
    return set_closed(judge, lightest);
}

/* ---- Counted flows ---- */

struct class_record {
    double tries, entries;
    double exits_owed; /* by detailed balance, given its entries */
};

static void record_classes(const struct flow_judge *judge, struct class_record *records)
{
    const struct flows *flows = judge->flows;
    const uint32_t *class_of = judge->classes.components.of;
    const double *weight = judge->target->weight;
    for (uint32_t state = 0; state < flows->states; state++)
        records[class_of[state]].tries += flows->tries[state] + flows->probes[state];
    for (const struct flow_pair *pair = flows->pairs; pair < flows->pairs + flows->count; pair++) {
        for (int end = 0; end < 2; end++) {
            uint32_t from = pair->state[end], to = pair->state[!end];
            if (class_of[from] == class_of[to] || !flow_pair_leads(pair, end))
                continue;
            /* One entry may be a stroke of luck. */
            double entries = pair->flow[end] + pair->probed[end];
            double back = (entries - 1) / (flows->tries[from] + flows->probes[from]) *
                          weight[from] / weight[to];
            records[class_of[to]].entries += entries;
            records[class_of[to]].exits_owed += back * (flows->tries[to] + flows->probes[to]);
        }
    }
}

/* A set that has not been left may only be deep, as a ground state is in the cold. It is taken as
 * closed if it was tried often, and was never entered either or should by now have been left. */
static int judge_closed_sets(const struct flow_judge *judge)
{
    const struct flow_classes *classes = &judge->classes;
    struct findings *findings = judge->findings;
    struct class_record *records = calloc(classes->components.count, sizeof *records);
    if (!records)
        return context_no_memory(judge->context);
    record_classes(judge, records);
    double rate = fmax((double)findings->changes / fmax((double)findings->attempts, 1), LAZIEST);
    if (!judge->flows->count && findings->attempts >= LEAST_CHANGES)
        rate = 1;
    double most = CLOSED_RATIO / rate * log(judge->target->states / findings->alpha);
    uint32_t closed = UINT32_MAX;
    for (uint32_t class = 0; class < classes->components.count; class ++) {
        const struct class_record *record = &records[class];
        /* The heaviest is closed whenever the rest is too rare to have been entered. */
        bool cut_off = !record->entries && class != classes->heaviest;
        bool owing = record->entries && record->exits_owed >= EXITS_OWED;
        if (!classes->components.open[class] && (cut_off || owing) && record->tries > most) {
            most = record->tries;
            closed = class;
        }
    }
    free(records);
    return closed == UINT32_MAX ? ERGOSAW_OK : set_closed(judge, closed);
}

static int compare_doubles(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* An error e in the log odds of some steps gives their scores the mean e/2 times their squares. */
static int set_sensitivity(const struct flow_judge *judge, const struct test_pool *pool)
{
    const struct flows *flows = judge->flows;
    struct findings *findings = judge->findings;
    const double *level = judge->target->observed[OBSERVE_LEVEL];
    double squares = 0, *gross = calloc(flows->states, sizeof *gross);
    if (!gross)
        return context_no_memory(judge->context);
    for (const struct flow_pair *pair = flows->pairs; pair < flows->pairs + flows->count; pair++) {
        double both = pair->flow[0] + pair->flow[1];
        squares += both * pow(level[pair->state[1]] - level[pair->state[0]], 2);
        gross[pair->state[0]] += both;
        gross[pair->state[1]] += both;
    }
    qsort(gross, flows->states, sizeof *gross, compare_doubles);
    double lead =
        test_pool_detectable(pool, flows->states, findings->alpha) / sqrt(gross[flows->states / 2]);
    free(gross);
    if (squares > 0)
        findings->epsilon_seen = 2 * test_pool_detectable(pool, 1, findings->alpha) / sqrt(squares);
    /* The steps out of that state stay as many, and those into it grow by this share. */
    if (lead < 1)
        findings->weight_seen = 2 * lead / (1 - lead);
    return ERGOSAW_OK;
}

/* Says why the steps cannot support a pass, or leaves the reason empty. */
static void doubt_stationarity(const struct flow_judge *judge, const struct flow_evidence *evidence)
{
    struct findings *findings = judge->findings;
    bool unbalanced = findings->balanced == FOUND_FALSE;
    double each = unbalanced ? UNBALANCED_CHANGES_PER_STATE : CHANGES_PER_STATE;
    double needed = fmax(LEAST_CHANGES, each * target_spread(judge->target));
    double changes = (double)findings->changes;
    if (changes < needed && judge->target->states > 1)
        text_printf(&findings->reason,
                    "%s steps changed the walk, and a pass%s needs %s; take --attempts %.0e or "
                    "more, or a shorter walk",
                    strings_format_count(findings->changes).text,
                    unbalanced ? " without detailed balance" : "",
                    strings_format_count((int64_t)needed).text,
                    2 * needed * (double)findings->attempts / fmax(changes, 1));
    else if (unbalanced && evidence->suspicion > SUSPICIOUS)
        text_printf(&findings->reason,
                    "detailed balance fails, and there are signs of a drift (z = %.1f); take four "
                    "times the --attempts",
                    evidence->suspicion);
}

static void doubt_ergodicity(const struct flow_judge *judge)
{
    const struct flow_classes *classes = &judge->classes;
    struct findings *findings = judge->findings;
    double outside = fmax(0, 1 - classes->weight[classes->heaviest]);
    if (classes->components.closed == 1 && classes->heaviest == classes->heaviest_closed &&
        outside < NEGLIGIBLE_WEIGHT)
        findings_remark(findings,
                        "Ergodicity is not proven: some rare walks, with %.1g of the weight, were "
                        "seen to lead to the others but were never reached.",
                        outside);
    else if (!findings->reason.length)
        text_printf(&findings->reason,
                    "the steps that were seen do not yet join all the walks, and leave out %.2g%% "
                    "of the weight; take more --attempts, or a shorter walk",
                    100 * outside);
}

static int judge_counted(const struct flow_judge *judge)
{
    struct findings *findings = judge->findings;
    struct flow_evidence evidence;
    int status = flow_tests_run(judge->context, judge->target, judge->flows, &evidence);
    if (status || (status = set_sensitivity(judge, &evidence.stationarity)))
        return status;
    findings->p_value = test_pool_p_value(&evidence.stationarity);
    findings->balance_p_value = test_pool_p_value(&evidence.balance);
    if (judge->classes.components.count == 1) {
        findings->ergodic = FOUND_TRUE;
        findings->classes = 1;
    } else if ((status = judge_closed_sets(judge))) {
        return status;
    }
    if (fmin(findings->p_value, findings->balance_p_value) < findings->alpha) {
        findings->balanced = FOUND_FALSE;
        if (evidence.worst_pair != SIZE_MAX)
            findings->worst_walks =
                flow_summary_pair(judge->target, &judge->flows->pairs[evidence.worst_pair], true);
    }
    if (findings->p_value < findings->alpha) {
        findings->stationary = FOUND_FALSE;
        text_printf(&findings->reason, "a step from the target changes it, as is plainest in %s",
                    evidence.stationarity.subject.text);
        return ERGOSAW_OK;
    }
    doubt_stationarity(judge, &evidence);
    if (!findings->reason.length) {
        findings->stationary = FOUND_TRUE;
        findings->balanced = truth(findings->balanced != FOUND_FALSE);
    }
    if (findings->ergodic == NOT_ESTABLISHED)
        doubt_ergodicity(judge);
    return ERGOSAW_OK;
}

/* ---- Both ---- */

static void conclude(const struct flow_judge *judge)
{
    struct findings *findings = judge->findings;
    if (findings->ergodic == FOUND_FALSE) {
        if (findings->stationary != FOUND_FALSE)
            text_clear(&findings->reason);
        text_printf(&findings->reason, "%ssome walks cannot be reached from others",
                    findings->reason.length ? ", and " : "");
    }
    if (findings->stationary == FOUND_FALSE || findings->ergodic == FOUND_FALSE)
        findings->verdict = AUDIT_FAIL;
    else if (!findings->reason.length)
        findings->verdict = AUDIT_PASS;
    if (findings->stationary == FOUND_TRUE && findings->balanced == FOUND_FALSE)
        findings_remark(findings,
                        "It keeps the target without detailed balance, as a persistent sampler or "
                        "a fixed order of moves does. That is enough, if it is meant.");
}

/* The means are those of one class, and are left out unless the chain would stay in it. */
static int set_means(const struct flow_judge *judge)
{
    const struct flow_classes *classes = &judge->classes;
    struct findings *findings = judge->findings;
    struct flow_chain chain = {judge->flows, classes, classes->heaviest_closed};
    if (findings->ergodic != FOUND_FALSE)
        chain.class = classes->heaviest;
    if (findings->method == METHOD_SAMPLED &&
        (judge->flows->count > MAX_SETTLED_PAIRS ||
         (findings->ergodic != FOUND_FALSE && classes->weight[chain.class] < MOST_WEIGHT)))
        return ERGOSAW_OK;
    if (findings->ergodic == FOUND_FALSE && classes->components.closed > 1)
        findings_remark(findings,
                        "The means depend on the first walk. Those given are for the heaviest "
                        "closed class, which has %.3g%% of the weight.",
                        100 * classes->weight[chain.class]);
    return flow_summary_means(judge->context, judge->target, &chain, findings);
}

int flow_verdict(struct context *context, const struct target *target, const struct flows *flows,
                 struct findings *findings)
{
    struct flow_judge judge = {context, target, flows, findings};
    int status = flows_classes(flows, context, target->weight, &judge.classes);
    if (!status)
        status = findings->method == METHOD_SAMPLED ? judge_counted(&judge) : judge_exact(&judge);
    if (!status && !flow_summary_levels(target, flows, findings))
        status = context_no_memory(context);
    if (findings->balanced != FOUND_FALSE)
        findings->worst_levels.found = false;
    if (!status && findings->stationary == FOUND_FALSE && !diagnose_flows(target, flows, findings))
        status = context_no_memory(context);
    if (!status) {
        conclude(&judge);
        status = set_means(&judge);
    }
    flow_classes_free(&judge.classes);
    return status;
}
