#include "lattice/symmetry/translations.h"

#include <string.h>

/* Takes from a vector as many times row `pivot` as fit in its entry there. */
static void reduce(struct translations *group, int64_t *vector, int pivot)
{
    const int64_t *row = group->basis[pivot];
    int64_t times = row[pivot] ? vector[pivot] / row[pivot] : 0;
    for (int axis = pivot; times && axis < group->axes; axis++) {
        int64_t part;
        if (__builtin_mul_overflow(times, row[axis], &part) ||
            __builtin_sub_overflow(vector[axis], part, &vector[axis]) ||
            vector[axis] == INT64_MIN) {
            group->overflowed = true;
            vector[axis] = 0;
        }
    }
}

bool translations_contain(struct translations *group, const int64_t *vector)
{
    int64_t rest[MAX_DIM];
    memcpy(rest, vector, (size_t)group->axes * sizeof *rest);
    for (int pivot = 0; pivot < group->axes; pivot++) {
        if (rest[pivot])
            reduce(group, rest, pivot);
        if (rest[pivot])
            return false;
    }
    return true;
}

void translations_add(struct translations *group, const int64_t *vector)
{
    int64_t rest[MAX_DIM] = {0}, kept[MAX_DIM];
    memcpy(rest, vector, (size_t)group->axes * sizeof *rest);
    for (int pivot = 0; pivot < group->axes; pivot++) {
        int64_t *row = group->basis[pivot];
        /* Euclid's algorithm on the two entries of this column. */
        for (reduce(group, rest, pivot); rest[pivot]; reduce(group, rest, pivot)) {
            memcpy(kept, row, sizeof kept);
            for (int axis = 0; axis < MAX_DIM; axis++)
                row[axis] = rest[pivot] < 0 ? -rest[axis] : rest[axis];
            memcpy(rest, kept, sizeof rest);
        }
    }
    /* Keeps the entries above the diagonal small. */
    for (int row = 0; row < group->axes; row++)
        for (int pivot = row + 1; pivot < group->axes; pivot++)
            reduce(group, group->basis[row], pivot);
}

int64_t translations_index(struct translations *group)
{
    int64_t index = 1;
    for (int axis = 0; axis < group->axes; axis++)
        if (!group->basis[axis][axis])
            return 0;
    for (int axis = 0; axis < group->axes; axis++)
        group->overflowed |= __builtin_mul_overflow(index, group->basis[axis][axis], &index);
    return index;
}
