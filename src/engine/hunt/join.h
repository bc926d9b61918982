/* Traps with two movable ends, from walks that trap one. A beam walls in the first end with ease,
 * but has to leave a hollow for the last. Two copies of its prefix, back to back, need none. */
#ifndef ENGINE_HUNT_JOIN_H
#define ENGINE_HUNT_JOIN_H

#include "engine/hunt/hunter.h"

/* Takes a walk of the free ensemble that can move only at its last end. Joins it there to images of
 * itself, through ever longer straight runs, and passes the first closed class to
 * lengthen_and_submit. Returns as beam_search. */
int join_halves(struct hunter *hunter, const struct walk *half, size_t tries);

#endif
