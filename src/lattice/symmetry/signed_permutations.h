/* Canonical walks on the hypercubic lattice, in closed form. */
#ifndef LATTICE_SYMMETRY_SIGNED_PERMUTATIONS_H
#define LATTICE_SYMMETRY_SIGNED_PERMUTATIONS_H

#include "lattice/symmetry/group.h"

extern const struct symmetry_method SIGNED_PERMUTATIONS;

/* Of the whole point group. */
size_t signed_permutations_order(int dim);

/* Fills in the members that only this method has. Returns false when memory runs out. */
bool signed_permutations_prepare(struct symmetry *symmetry);

/* The states for a canonical first site, by the set of axes used (a bit each). */
void signed_permutations_orbits(const struct symmetry *symmetry, const struct point *start,
                                struct prefix_orbit orbits[1 << MAX_DIM]);

#endif
