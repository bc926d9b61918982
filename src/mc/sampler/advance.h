/* Runs a sampler, with its choices drawn at random. */
#ifndef MC_SAMPLER_ADVANCE_H
#define MC_SAMPLER_ADVANCE_H

#include "base/random.h"
#include "mc/sampler/sampler_state.h"

/* The source of a sampler's choices. The words that pick beads are drawn two picks early, so that
 * the beads can be on their way from memory. */
struct rng {
    struct random random;
    uint64_t ahead[2];
};

void rng_seed(struct rng *rng, uint64_t seed, uint64_t stream);

/* Makes that many attempts. The outcome does not depend on how a run is cut into calls. Only the
 * general scheme can fail, and then stops short. */
int sampler_advance(struct sampler_state *sampler, struct rng *rng, int64_t attempts);

#endif
