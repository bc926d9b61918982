/* The point symmetries of the lattice: the linear maps that permute its bonds. On the hypercubic
 * lattice those are the signed permutations of the axes. */
#ifndef LATTICE_SYMMETRY_POINT_GROUP_H
#define LATTICE_SYMMETRY_POINT_GROUP_H

#include "lattice/lattice.h"

/* Where each direction goes. */
struct point_op {
    uint8_t image[MAX_BONDS];
};

enum point_op_family {
    POINT_OP_ANY,
    POINT_OP_ROTATE_90, /* in a coordinate plane */
    POINT_OP_ROTATE_180,
    POINT_OP_REFLECT_AXIS,
    POINT_OP_REFLECT_DIAGONAL,
};

struct point_op point_op_identity(void);

/* Sends a direction, and so its opposite, to another. */
static inline void point_op_send(struct point_op *op, int direction, int image)
{
    op->image[direction] = (uint8_t)image;
    op->image[direction_opposite(direction)] = (uint8_t)direction_opposite(image);
}

/* On the hypercubic lattice: calls `visit` for the point operations of a family until it returns
 * nonzero, and returns that. Only the images of `axes` (a bit each) matter to the caller:
 * POINT_OP_ANY sets no others, and so visits far fewer of them when the axes are few. */
int point_op_each(enum point_op_family family, int dim, unsigned axes,
                  int (*visit)(void *data, const struct point_op *op), void *data);

/* The whole group of any lattice, in the order of the images; so the identity is first. */
struct point_group {
    int order;
    struct point_op *ops;
};

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool point_group_init(struct point_group *group, const struct lattice *lattice);
void point_group_free(struct point_group *group);

/* The order of the operations in a group, for qsort and bsearch. */
int point_op_compare(const void *left, const void *right);

/* Whether its determinant is negative. */
bool point_op_reverses(const struct point_op *op, const struct lattice *lattice);

/* The image of a lattice vector. */
struct point point_op_map(const struct point_op *op, const struct lattice *lattice,
                          const struct point *vector);

#endif
