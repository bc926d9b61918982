/* The flow between each two states that a step joins, when it starts from the target. From an
 * enumerated step a flow is a probability; from a sampled one, a count. */
#ifndef AUDIT_MODEL_FLOWS_H
#define AUDIT_MODEL_FLOWS_H

#include "base/u64_map.h"
#include "engine/core/digraph.h"

/* Each array is indexed by the end that a flow leaves. */
struct flow_pair {
    uint32_t state[2];  /* rising */
    uint32_t walk[2];   /* of those states: the first two that were seen to be joined */
    double flow[2];     /* under the target */
    uint32_t probed[2]; /* further steps that were seen, from states that were chosen otherwise */
};

struct flows {
    uint32_t states;
    double *tries;  /* all the flow that starts on each state, including what stays */
    double *probes; /* the further steps from each state */
    struct flow_pair *pairs;
    size_t count, capacity;
    struct u64_map numbers; /* of the pairs, from 1 */
    /* Sampled steps that changed the state, in order: twice the pair's number, plus the end. */
    uint32_t *log;
    size_t logged, log_capacity;
};

/* False when memory runs out. Freeing a zeroed or failed one is harmless. */
bool flows_init(struct flows *flows, uint32_t states);
void flows_free(struct flows *flows);

/* The pair of two different states, which is made if it is new; NULL when memory runs out. It holds
 * until the next call. The end that `states[0]` has in it is states[0] > states[1]. */
struct flow_pair *flows_pair(struct flows *flows, const uint32_t states[2],
                             const uint32_t walks[2]);

/* Refuses to go on once the flows and their analysis would not fit in memory. */
int flows_afford(const struct flows *flows, struct context *context, const char *remedy);

static inline bool flow_pair_leads(const struct flow_pair *pair, int end)
{
    return pair->flow[end] > 0 || pair->probed[end] > 0;
}

/* The strongly connected components of the arcs that were seen. */
struct flow_classes {
    struct components components;
    double *weight; /* of each class */
    uint32_t heaviest, heaviest_closed;
};

/* `weight` is that of each state. Free the classes whatever this returns. */
int flows_classes(const struct flows *flows, struct context *context, const double *weight,
                  struct flow_classes *classes);
void flow_classes_free(struct flow_classes *classes);

/* The chain within one class, less any arcs that leave it. */
struct flow_chain {
    const struct flows *flows;
    const struct flow_classes *classes;
    uint32_t class;
};

/* Its stationary distribution, which is 0 outside the class. If `functions` is not NULL, `taus`
 * receives the integrated autocorrelation time of each of them. What cannot be had is NaN. */
int flow_chain_settle(const struct flow_chain *chain, struct context *context, const double *guess,
                      double *distribution, int count, double *const *functions, double *taus);

#endif
