/* The state of a sampler: a walk, the flag of the persistent methods, and a tally of its moves. */
#ifndef MC_SAMPLER_SAMPLER_STATE_H
#define MC_SAMPLER_SAMPLER_STATE_H

#include "mc/sampler/polymer.h"
#include "mc/sampler/sampler_params.h"

struct move_counts {
    uint64_t proposed[PROPOSALS], accepted[PROPOSALS];
};

struct sampler_state {
    struct polymer polymer;
    struct sampler_params params;
    int active; /* the side whose end persistent reptation deletes */
    bool moved; /* set by every accepted move, for the owner to clear */
    struct move_counts tally;
};

/* Pivots never relink the beads, and need site i to be in slot i. */
static inline bool sampler_state_keeps_order(const struct sampler_state *sampler)
{
    return sampler->params.method.scheme == SCHEME_PIVOT;
}

#endif
