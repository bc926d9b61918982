#include "lattice/lattice.h"

#include "lattice/hypercubic.h"

#include <math.h>
#include <stdlib.h>

const struct lattice HYPERCUBIC_LATTICE = {.kind = LATTICE_HYPERCUBIC,
                                           .dim = MAX_DIM,
                                           .directions = MAX_DIRECTIONS,
                                           .reach = 1,
                                           .l1_reach = 1,
                                           .girth = 4,
                                           .bond = {{{1}},
                                                    {{-1}},
                                                    {{0, 1}},
                                                    {{0, -1}},
                                                    {{0, 0, 1}},
                                                    {{0, 0, -1}},
                                                    {{0, 0, 0, 1}},
                                                    {{0, 0, 0, -1}},
                                                    {{0, 0, 0, 0, 1}},
                                                    {{0, 0, 0, 0, -1}},
                                                    {{0, 0, 0, 0, 0, 1}},
                                                    {{0, 0, 0, 0, 0, -1}}}};

const char *lattice_letters(const struct lattice *lattice)
{
    return lattice_is_hypercubic(lattice) ? DIRECTION_LETTERS : "aAbBcCdDeEfFgGhHiIjJkKlLmMnNoOpP";
}

int lattice_direction(const struct lattice *lattice, const struct point *vector)
{
    for (int direction = 0; direction < lattice->directions; direction++)
        if (point_compare(&lattice->bond[direction], vector) == 0)
            return direction;
    return NO_DIRECTION;
}

/* Writes the coordinates on some axes, and returns how many they are. */
static int project(const struct point *point, unsigned axes, int dim, int64_t *vector)
{
    int count = 0;
    for (int axis = 0; axis < dim; axis++)
        if (axes >> axis & 1)
            vector[count++] = point->x[axis];
    return count;
}

struct translations lattice_projection(const struct lattice *lattice, unsigned axes)
{
    struct translations group = {0};
    int64_t vector[MAX_DIM];
    for (int direction = 0; direction < lattice->directions; direction += 2) {
        group.axes = project(&lattice->bond[direction], axes, lattice->dim, vector);
        translations_add(&group, vector);
    }
    return group;
}

bool lattice_has_site(const struct lattice *lattice, const struct point *point, unsigned axes)
{
    if (lattice_is_hypercubic(lattice))
        return true;
    struct translations group = lattice_projection(lattice, axes);
    int64_t vector[MAX_DIM] = {0};
    project(point, axes, lattice->dim, vector);
    return translations_contain(&group, vector);
}

int lattice_steps_at_least(const struct lattice *lattice, const struct point *vector)
{
    int largest = 0, sum = 0;
    for (int axis = 0; axis < lattice->dim; axis++) {
        int size = abs(vector->x[axis]);
        largest = size > largest ? size : largest;
        sum += size;
    }
    if (lattice->l1_reach == 1)
        return sum;
    int by_largest = (largest + lattice->reach - 1) / lattice->reach;
    int by_sum = (sum + lattice->l1_reach - 1) / lattice->l1_reach;
    return by_largest > by_sum ? by_largest : by_sum;
}

void lattice_cartesian(const struct lattice *lattice, const struct point *vector,
                       double cartesian[MAX_DIM])
{
    for (int axis = 0; axis < MAX_DIM; axis++)
        cartesian[axis] = vector->x[axis];
    if (lattice->kind == LATTICE_TRIANGULAR) {
        cartesian[0] += cartesian[1] / 2;
        cartesian[1] *= sqrt(3) / 2;
    }
}

int64_t lattice_norm_squared(const struct lattice *lattice, const struct point *vector)
{
    int64_t sum = lattice->kind == LATTICE_TRIANGULAR ? (int64_t)vector->x[0] * vector->x[1] : 0;
    for (int axis = 0; axis < MAX_DIM; axis++)
        sum += (int64_t)vector->x[axis] * vector->x[axis];
    return sum;
}
