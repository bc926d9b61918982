/* The symmetries of a space: the point operations that map its walks to its walks.
 *
 * The least walk of an orbit is called canonical. It is found greedily: fold the first site as low
 * as it goes, then send each axis, as the walk first uses it, to the lowest direction that has the
 * same room before and behind it. So whether a prefix can still be canonical, and how large its
 * orbit is, depend only on the first site and on the set of axes used. */
#ifndef LATTICE_SYMMETRY_H
#define LATTICE_SYMMETRY_H

#include "lattice/point_group.h"
#include "lattice/walk.h"

/* Elements are numbered from 0, the identity. */
struct symmetry {
    struct space space;
    int order;
    struct point_op *ops;
    uint16_t *inverses;
    uint16_t *numbers;  /* of the point operations, by their rank among all of them */
    uint16_t *products; /* a table, for small groups only */
};

/* What symmetry leaves open from one canonical first site, for each set of axes used (a bit each).
 */
struct canonical_table {
    struct point start;
    uint16_t steps[1 << MAX_DIM]; /* a bit for each step that keeps the walk canonical */
    uint16_t orbit[1 << MAX_DIM]; /* the number of walks that the walk stands for */
};

enum { MAX_STABILIZER_GENERATORS = 2 * MAX_DIM };

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool symmetry_init(struct symmetry *symmetry, const struct space *space);
void symmetry_free(struct symmetry *symmetry);

int symmetry_compose(const struct symmetry *symmetry, int after, int before);

/* The element that does `before`, then `after`. */
static inline int symmetry_product(const struct symmetry *symmetry, int after, int before)
{
    return symmetry->products ? symmetry->products[after * symmetry->order + before]
                              : symmetry_compose(symmetry, after, before);
}

/* `image` may be `walk`. */
void symmetry_apply(const struct symmetry *symmetry, int element, const struct walk *walk,
                    struct walk *image);

/* Replaces a walk by the least of its orbit, and returns an element that takes that back to it. */
int symmetry_canonicalize(const struct symmetry *symmetry, struct walk *walk);

/* The least first site in the orbit of another. */
struct point symmetry_fold(const struct symmetry *symmetry, const struct point *start);

/* Fills a table for a canonical first site. With NULL for `symmetry`, every walk stands for itself.
 */
void symmetry_canonical_table(const struct symmetry *symmetry, const struct point *start,
                              struct canonical_table *table);

/* The axes that a walk uses, a bit each. */
unsigned symmetry_axes_used(const struct walk *walk);

/* Writes generators of the elements that leave a walk as it is, and returns how many. `order`
 * receives the number of those elements. */
int symmetry_stabilizer(const struct symmetry *symmetry, const struct walk *walk, int *generators,
                        int *order);

#endif
