/* The point symmetries of the lattice: the signed permutations of its axes. */
#ifndef LATTICE_POINT_GROUP_H
#define LATTICE_POINT_GROUP_H

#include "lattice/direction.h"

/* Where each direction goes. */
struct point_op {
    uint8_t image[MAX_DIRECTIONS];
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

/* Calls `visit` for the point operations of a family until it returns nonzero, and returns that.
 * Only the images of `axes` (a bit each) matter to the caller: POINT_OP_ANY sets no others, and so
 * visits far fewer of them when the axes are few. */
int point_op_each(enum point_op_family family, int dim, unsigned axes,
                  int (*visit)(void *data, const struct point_op *op), void *data);

#endif
