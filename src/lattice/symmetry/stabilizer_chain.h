/* Canonical walks on any lattice. The elements that fix a prefix are a subgroup, which each step
 * can only shrink; after two or three steps it is usually trivial. */
#ifndef LATTICE_SYMMETRY_STABILIZER_CHAIN_H
#define LATTICE_SYMMETRY_STABILIZER_CHAIN_H

#include "lattice/symmetry/group.h"

extern const struct symmetry_method STABILIZER_CHAIN;

/* A state is the order of its subgroup, whose elements are the first so many of `fixing`. That has
 * room for the whole group. Narrowing only reorders those of its state, so the states of all
 * shorter prefixes stay valid. */
struct prefix_orbit stabilizer_chain_start(const struct symmetry *symmetry,
                                           const struct point *start, uint16_t *fixing);
struct prefix_orbit stabilizer_chain_narrow(const struct symmetry *symmetry,
                                            struct prefix_orbit here, int step, uint16_t *fixing);

#endif
