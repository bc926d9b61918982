/* Why a ring is trapped: because it is a knot, because its root is pinned, or for neither reason.
 */
#ifndef ENGINE_ANALYSIS_REROOT_H
#define ENGINE_ANALYSIS_REROOT_H

#include "engine/core/class_summary.h"
#include "moves/set.h"

/* Whether the root can be thought of as moving: rings on the free cubic lattice, under built-in
 * moves. */
bool reroot_possible(const struct model *model);

/* Whether a ring reaches the target by the moves together with choosing any site as the root. */
int reroot_reaches(struct context *context, const struct model *model, const struct walk *ring,
                   const struct walk *target, bool *reaches);

/* Gives the witnesses of rings in 3D their knot determinants and, with `moving_root`, asks of
 * those with determinant 1 whether they can reach the reference class. Leaves others alone. */
int reroot_witnesses(struct context *context, const struct model *model, bool moving_root,
                     struct class_summary *summary);

#endif
