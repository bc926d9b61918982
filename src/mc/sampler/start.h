/* A first walk for a run. */
#ifndef MC_SAMPLER_START_H
#define MC_SAMPLER_START_H

#include "lattice/walk.h"

/* Fills a walk of the space's length: the rod where it fits, else a serpentine; for a ring, a
 * rectangle, or off the plain geometries a small ring with detours. Refuses a space that has no
 * walk, and a crowded box in which it finds none. */
int start_find(struct context *context, const struct space *space, struct walk *walk);

#endif
