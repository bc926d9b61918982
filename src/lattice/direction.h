/* Sites and directions on any lattice. A direction is the number of a bond vector, and its opposite
 * differs from it in the last bit. */
#ifndef LATTICE_DIRECTION_H
#define LATTICE_DIRECTION_H

#include "base/strings.h"

#include <stdbool.h>
#include <stdint.h>

enum { MIN_DIM = 2, MAX_DIM = 6, MAX_BONDS = 32, NO_DIRECTION = -1 };
enum { MAX_COORDINATE = 1000000 }; /* of a site that the user gives */

/* Coordinates past the dimension are zero. */
struct point {
    int32_t x[MAX_DIM];
};

static inline int direction_opposite(int direction)
{
    return direction ^ 1;
}

static inline void point_add(struct point *point, const struct point *vector)
{
    for (int axis = 0; axis < MAX_DIM; axis++)
        point->x[axis] += vector->x[axis];
}

static inline struct point point_difference(const struct point *to, const struct point *from)
{
    struct point difference;
    for (int axis = 0; axis < MAX_DIM; axis++)
        difference.x[axis] = to->x[axis] - from->x[axis];
    return difference;
}

static inline int point_compare(const struct point *a, const struct point *b)
{
    for (int axis = 0; axis < MAX_DIM; axis++)
        if (a->x[axis] != b->x[axis])
            return a->x[axis] < b->x[axis] ? -1 : 1;
    return 0;
}

/* The sum of the differences of the coordinates. */
static inline int64_t point_distance(const struct point *a, const struct point *b)
{
    int64_t distance = 0;
    for (int axis = 0; axis < MAX_DIM; axis++) {
        int64_t difference = (int64_t)a->x[axis] - b->x[axis];
        distance += difference < 0 ? -difference : difference;
    }
    return distance;
}

/* Reads "0,1", and says how many coordinates it had. */
bool point_parse(const char *text, struct point *point, int *dim);
struct phrase point_name(const struct point *point, int dim);

#endif
