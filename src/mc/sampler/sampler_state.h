/* The state of a sampler: a walk, the flag of the persistent methods, and a tally of its moves. */
#ifndef MC_SAMPLER_SAMPLER_STATE_H
#define MC_SAMPLER_SAMPLER_STATE_H

#include "mc/sampler/general_state.h"
#include "mc/sampler/polymer_energy.h"

/* Indexed as sampler_params_tally_name says. */
struct move_counts {
    uint64_t proposed[MAX_TALLIES], accepted[MAX_TALLIES];
};

struct sampler_state {
    struct polymer polymer; /* the walk of a named scheme */
    struct sampler_params params;
    int active; /* the side whose end persistent reptation deletes */
    bool moved; /* set by every accepted move, for the owner to clear */
    struct move_counts tally;
    struct polymer_energy energy; /* beside the polymer, if the space has one */
    struct general_state general; /* in the place of both, for the general scheme */
};

double sampler_state_bytes(const struct space *space, const struct sampler_params *params);

/* Starts with no walk. Returns false when memory runs out. Freeing a zeroed or failed one is
 * harmless. The context gets the messages of the general scheme. */
bool sampler_state_init(struct sampler_state *sampler, struct context *context,
                        const struct space *space, const struct sampler_params *params);
void sampler_state_free(struct sampler_state *sampler);

/* As polymer_load, polymer_store and polymer_measure. */
void sampler_state_load(struct sampler_state *sampler, const struct walk *walk,
                        const uint32_t *slots);
void sampler_state_store(const struct sampler_state *sampler, struct walk *walk, uint32_t *slots);
void sampler_state_measure(struct sampler_state *sampler, struct measurement *measurement);

/* Pivots and the general scheme never relink the beads, and need site i to be in slot i. */
static inline bool sampler_state_keeps_order(const struct sampler_state *sampler)
{
    enum scheme scheme = sampler->params.method.scheme;
    return scheme == SCHEME_PIVOT || scheme == SCHEME_GENERAL;
}

/* Whether a named scheme must consult `energy` as it moves. */
static inline bool sampler_state_uses_energy(const struct sampler_state *sampler)
{
    return sampler->polymer.space.energy && sampler->params.epsilon != 0;
}

#endif
