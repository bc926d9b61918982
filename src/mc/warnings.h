/* Reasons to distrust a run: what is known of its sampler, and what its own statistics show. */
#ifndef MC_WARNINGS_H
#define MC_WARNINGS_H

#include "mc/sampler/run.h"

/* Why the moves are not ergodic on the space, as far as published and recorded results go; or NULL,
 * which proves nothing. */
const char *warnings_known_trap(const struct space *space, const struct sampler_params *params);

/* Start with {0}. */
struct warnings {
    int count;
    char text[3][320]; /* on balance, on ergodicity and on the length of the run */
};

/* Adds what can be said before the run. A small space is not looked up but worked out. */
int warnings_sampler(struct context *context, const struct space *space,
                     const struct sampler_params *params, struct warnings *warnings);

/* Returns whether the run is long enough for its errors to be believed, and if not adds why.
 * `own_start` says that the user chose the first walk, which may need no burn-in. */
bool warnings_statistics(const struct run_plan *plan, const struct run_summary *summary,
                         bool own_start, struct warnings *warnings);

#endif
