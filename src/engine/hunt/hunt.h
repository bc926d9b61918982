/* Looks for a trap, a closed class other than the reference class, at lengths where the walks are
 * too many to go through. What it finds is exact; finding nothing proves nothing. */
#ifndef ENGINE_HUNT_HUNT_H
#define ENGINE_HUNT_HUNT_H

#include "engine/hunt/findings.h"

struct hunt_plan {
    int first, last; /* the range of lengths; for rings, both are lengths that rings can have */
    uint64_t seed;
    uint64_t evaluation_limit; /* UINT64_MAX for none */
};

/* Searches until it has a trap of the first length, and then returns 0; or until a limit or an
 * interrupt, and then returns that status, with the shortest trap so far among the findings. Free
 * those whatever it returns. On one thread, the plan alone decides the course of the search. */
int hunt_run(struct context *context, const struct model *model, const struct hunt_plan *plan,
             struct hunt_findings *findings);

void hunt_findings_free(struct hunt_findings *findings);

#endif
