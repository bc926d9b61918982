/* The least walk of a space: the rod where there is one, but in a box it must be searched for. */
#ifndef ENGINE_ENUMERATE_LEAST_WALK_H
#define ENGINE_ENUMERATE_LEAST_WALK_H

#include "lattice/symmetry/symmetry.h"

/* Finds the least walk of the space, if there is `any`. Only the task's own thread may `poll`. */
int least_walk_find(struct context *context, const struct symmetry *symmetry, bool poll,
                    struct walk *least, bool *any);

#endif
