/* The distribution that the user's code should sample: every walk, and the states that they form.
 * A state is a walk or, with a modulo, an orbit whose weight is the sum of its walks'. */
#ifndef AUDIT_MODEL_TARGET_H
#define AUDIT_MODEL_TARGET_H

#include "engine/core/walk_set.h"
#include "lattice/symmetry/quotient.h"
#include "mc/walk/measurement.h"

#define NO_WALK UINT32_MAX

struct target {
    struct space space;
    enum modulo modulo;
    double epsilon;
    struct walk_set walks; /* in their sort order */
    uint32_t walk_count, states;
    uint32_t *state_of;            /* each walk's */
    uint32_t *least;               /* each state's least walk */
    double *weight;                /* each state's; they sum to 1 */
    double *observed[OBSERVABLES]; /* on each state */
    double *levels;                /* those that occur, rising */
    double *level_weight;          /* of each of those */
    uint32_t *level_of;            /* each state's place among them */
    uint32_t level_count;
};

/* Refuses a space that is empty, or too large to store. Free the target whatever this returns. */
int target_init(struct target *target, struct context *context, const struct space *space,
                enum modulo modulo, double epsilon);
void target_free(struct target *target);

/* The number of a chain of the right length whose start is normalized; NO_WALK if it is not a walk
 * of the space. */
uint32_t target_find(const struct target *target, const struct walk *chain);

/* The mean of an observable under a distribution on the states. */
double target_mean(const struct target *target, const double *distribution,
                   enum observable observable);

/* The exponential of the entropy: about how many states share the weight. */
double target_spread(const struct target *target);

#endif
