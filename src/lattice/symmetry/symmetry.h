/* The symmetries of a space: the point operations that map its walks to its walks.
 *
 * The least walk of an orbit is called canonical. It is found greedily: take the first site as low
 * as it goes, and then each step as low as the elements that fix all before it can take it. There
 * are two methods for that, a closed form for the hypercubic lattice and a general one. */
#ifndef LATTICE_SYMMETRY_SYMMETRY_H
#define LATTICE_SYMMETRY_SYMMETRY_H

#include "lattice/symmetry/group.h"

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool symmetry_init(struct symmetry *symmetry, const struct space *space);
void symmetry_free(struct symmetry *symmetry);

/* The element that does `before`, then `after`. */
static inline int symmetry_product(const struct symmetry *symmetry, int after, int before)
{
    return symmetry->products ? symmetry->products[after * symmetry->order + before]
                              : group_compose(symmetry, after, before);
}

/* `image` may be `walk`. */
void symmetry_apply(const struct symmetry *symmetry, int element, const struct walk *walk,
                    struct walk *image);

/* Replaces a walk by the least of its orbit, and returns an element that takes that back to it. */
static inline int symmetry_canonicalize(const struct symmetry *symmetry, struct walk *walk)
{
    return symmetry->order == 1 ? 0 : symmetry->method->canonicalize(symmetry, walk);
}

/* Whether a place is a first site, and the least in its orbit. */
bool symmetry_start_is_canonical(const struct symmetry *symmetry, const struct point *start);

/* A number of steps after which no element but the identity can fix a walk's prefix, so that it
 * stays canonical whatever follows; more than its length if none is known. */
int symmetry_rigid_steps(const struct symmetry *symmetry, const struct walk *walk);

/* Writes generators of the elements that leave a walk as it is, and returns how many. `order`
 * receives the number of those elements. */
int symmetry_stabilizer(const struct symmetry *symmetry, const struct walk *walk, int *generators,
                        int *order);

#endif
