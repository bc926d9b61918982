#include "lattice/symmetry/point_group.h"

#include "lattice/hypercubic.h"

struct op_listing {
    int dim;
    int (*visit)(void *data, const struct point_op *op);
    void *data;
    struct point_op op;
};

struct point_op point_op_identity(void)
{
    struct point_op op;
    for (int direction = 0; direction < MAX_BONDS; direction++)
        op.image[direction] = (uint8_t)direction;
    return op;
}

/* Sends each of the axes left to every direction whose axis is not yet taken. */
static int assign(struct op_listing *listing, unsigned left, unsigned taken)
{
    if (!left)
        return listing->visit(listing->data, &listing->op);
    int status = 0;
    for (int image = 0; image < 2 * listing->dim && !status; image++) {
        unsigned axis = 1U << direction_axis(image);
        if (taken & axis)
            continue;
        point_op_send(&listing->op, direction_along(__builtin_ctz(left), false), image);
        status = assign(listing, left & (left - 1), taken | axis);
    }
    return status;
}

/* Visits the turn that sends the directions a and b to the two given, and moves no other axis. */
static int visit_plane(struct op_listing *listing, int a, int a_image, int b, int b_image)
{
    listing->op = point_op_identity();
    point_op_send(&listing->op, a, a_image);
    point_op_send(&listing->op, b, b_image);
    return listing->visit(listing->data, &listing->op);
}

int point_op_each(enum point_op_family family, int dim, unsigned axes,
                  int (*visit)(void *data, const struct point_op *op), void *data)
{
    struct op_listing listing = {dim, visit, data, point_op_identity()};
    if (family == POINT_OP_ANY)
        return assign(&listing, axes, 0);
    int status = 0;
    for (int a = 0; a < 2 * dim && !status; a += 2) {
        int back = direction_opposite(a);
        if (family == POINT_OP_REFLECT_AXIS)
            status = visit_plane(&listing, a, back, a, back);
        for (int b = a + 2; b < 2 * dim && !status; b++) {
            if (family == POINT_OP_ROTATE_90)
                status = visit_plane(&listing, a, b, b, back);
            else if (family == POINT_OP_REFLECT_DIAGONAL)
                status = visit_plane(&listing, a, b, b, a);
            else if (family == POINT_OP_ROTATE_180 && direction_sign(b) > 0)
                status = visit_plane(&listing, a, back, b, direction_opposite(b));
        }
    }
    return status;
}
