#include "mc/exact/matrix.h"

#include <stdlib.h>

void matrix_free(struct matrix *matrix)
{
    walk_set_free(&matrix->walks);
    for (int k = 0; k < OBSERVABLES; k++)
        free(matrix->observed[k]);
    free(matrix->offsets);
    free(matrix->targets);
    free(matrix->terms);
    probability_table_free(&matrix->probabilities);
    *matrix = (struct matrix){0};
}

struct terms matrix_entry(const struct matrix *matrix, uint32_t row, uint32_t column)
{
    uint64_t low = matrix->offsets[row], end = matrix->offsets[row + 1];
    for (uint64_t high = end; low < high;) {
        uint64_t middle = low + (high - low) / 2;
        if (matrix->targets[middle] < column)
            low = middle + 1;
        else
            high = middle;
    }
    struct terms terms = {low, low};
    while (terms.to < end && matrix->targets[terms.to] == column)
        terms.to++;
    return terms;
}
