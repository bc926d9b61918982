#include "audit/evidence/flow_summary.h"

#include "audit/evidence/diagnosis.h"

#include <math.h>
#include <stdlib.h>

/* Counted levels are shown as wrong only beyond this. */
static const double NOTABLE_Z = 3.5;

static struct odds make_odds(const uint32_t ends[2], double expected, const double flow[2],
                             bool counted)
{
    return (struct odds){true,
                         ends[0],
                         ends[1],
                         expected,
                         expected * flow[0] / flow[1],
                         {counted ? flow[0] : NAN, counted ? flow[1] : NAN}};
}

struct odds flow_summary_pair(const struct target *target, const struct flow_pair *pair,
                              bool counted)
{
    int from = pair->flow[1] > pair->flow[0], to = !from;
    return make_odds((uint32_t[]){pair->walk[from], pair->walk[to]},
                     target->weight[pair->state[to]] / target->weight[pair->state[from]],
                     (double[]){pair->flow[from], pair->flow[to]}, counted);
}

/* Counts are compared with their noise, and exact flows with each other. */
static double imbalance(const double flow[2], bool counted)
{
    double both = flow[0] + flow[1];
    return fabs(flow[0] - flow[1]) / (counted ? sqrt(both) : both);
}

bool flow_summary_levels(const struct target *target, const struct flows *flows,
                         struct findings *findings)
{
    struct flows levels;
    bool stored = flows_init(&levels, target->level_count);
    for (size_t i = 0; stored && i < flows->count; i++) {
        const struct flow_pair *pair = &flows->pairs[i];
        uint32_t level[2] = {target->level_of[pair->state[0]], target->level_of[pair->state[1]]};
        if (level[0] == level[1] || pair->flow[0] + pair->flow[1] == 0)
            continue;
        struct flow_pair *pooled = flows_pair(&levels, level, level);
        stored = pooled != NULL;
        for (int end = 0; stored && end < 2; end++)
            pooled->flow[level[end] > level[!end]] += pair->flow[end];
    }
    bool counted = findings->method == METHOD_SAMPLED;
    double most = counted ? NOTABLE_Z : FLOW_TOLERANCE;
    for (size_t i = 0; stored && i < levels.count; i++) {
        const struct flow_pair *pair = &levels.pairs[i];
        double rise = target->levels[pair->state[1]] - target->levels[pair->state[0]];
        struct odds odds = make_odds(pair->state, exp(target->epsilon * rise), pair->flow, counted);
        if (findings->level_odds_count < MAX_LEVEL_ODDS)
            findings->level_odds[findings->level_odds_count++] = odds;
        if (imbalance(pair->flow, counted) > most) {
            most = imbalance(pair->flow, counted);
            findings->worst_levels = odds;
        }
    }
    flows_free(&levels);
    return stored;
}

/* A mean from an estimated matrix is as good as that of a run of the chain which leaves each state
 * as often. The draws come from the target, though, and so count for less the further it is off. */
static void set_errors(const struct target *target, const struct flows *flows,
                       const double *distribution, const double *taus, struct findings *findings)
{
    double inverse_length = 0;
    for (uint32_t state = 0; state < target->states; state++)
        if (distribution[state] > 0)
            inverse_length += distribution[state] * distribution[state] /
                              fmax(flows->tries[state] + flows->probes[state], 1);
    for (int k = 0; k < OBSERVABLES; k++) {
        struct sampled_mean *mean = &findings->means[k];
        double variance = 0;
        for (uint32_t state = 0; state < target->states; state++)
            variance += distribution[state] * pow(target->observed[k][state] - mean->sampled, 2);
        mean->error = variance < 1e-20 ? 0 : sqrt(2 * taus[k] * variance * inverse_length);
    }
}

int flow_summary_means(struct context *context, const struct target *target,
                       const struct flow_chain *chain, struct findings *findings)
{
    bool counted = findings->method == METHOD_SAMPLED;
    double taus[OBSERVABLES], *distribution = calloc(target->states, sizeof *distribution);
    if (!distribution)
        return context_no_memory(context);
    int status = flow_chain_settle(chain, context, target->weight, distribution, OBSERVABLES,
                                   counted ? target->observed : NULL, taus);
    if (!status && !findings_set_distribution(findings, target, distribution))
        status = context_no_memory(context);
    if (!status && counted)
        set_errors(target, chain->flows, distribution, taus, findings);
    free(distribution);
    return status;
}

static bool turns_first_bond(const struct target *target, const struct flows *flows,
                             struct walk *walk)
{
    for (size_t i = 0; i < flows->count; i++) {
        walk_set_get(&target->walks, flows->pairs[i].walk[0], walk);
        int first = walk->steps[0];
        walk_set_get(&target->walks, flows->pairs[i].walk[1], walk);
        if (walk->steps[0] != first)
            return true;
    }
    return false;
}

bool flow_summary_closed_set(const struct target *target, const struct flow_chain *chain,
                             struct findings *findings)
{
    const struct flows *flows = chain->flows;
    struct closed_set *set = &findings->closed_set;
    *set = (struct closed_set){.found = true, .weight = chain->classes->weight[chain->class]};
    for (uint32_t state = 0; state < target->states; state++) {
        if (chain->classes->components.of[state] != chain->class)
            continue;
        if (set->states++ == 0)
            set->walk = target->least[state];
        set->tries += flows->tries[state] + flows->probes[state];
    }
    if (findings->method == METHOD_ENUMERATED)
        set->tries = NAN;
    else
        set->exit_bound = log(target->states / findings->alpha) / set->tries;
    findings->ergodic = FOUND_FALSE;

    struct walk walk;
    if (!walk_init(&walk, target->space.steps))
        return false;
    if (flows->count && walk.length && !turns_first_bond(target, flows, &walk))
        diagnose_fixed_bond(target, findings);
    walk_free(&walk);
    return true;
}
