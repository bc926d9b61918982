#include "mc/exact/matrix.h"

#include <math.h>
#include <stdlib.h>

void matrix_init(struct matrix *matrix, const struct space *space, double epsilon, uint32_t flags)
{
    *matrix = (struct matrix){.space = *space,
                              .epsilon = epsilon,
                              .flags = flags,
                              .probabilities.lock = PTHREAD_MUTEX_INITIALIZER};
    walk_set_init(&matrix->walks, space);
}

void matrix_free(struct matrix *matrix)
{
    walk_set_free(&matrix->walks);
    for (int k = 0; k < OBSERVABLES; k++)
        free(matrix->observed[k]);
    free(matrix->levels);
    free(matrix->sizes);
    free(matrix->offsets);
    free(matrix->targets);
    free(matrix->terms);
    probability_table_free(&matrix->probabilities);
    *matrix = (struct matrix){0};
}

double matrix_log_weight_ratio(const struct matrix *matrix, uint32_t x, uint32_t y)
{
    double rise = (double)(matrix_level(matrix, x) - matrix_level(matrix, y));
    return matrix_unit(matrix) * rise +
           log((double)matrix_size(matrix, x) / matrix_size(matrix, y));
}

double matrix_term_value(const struct matrix *matrix, uint32_t term)
{
    const struct exact_probability *probability = &matrix->probabilities.list[term];
    return probability->factor.value * exp(matrix_unit(matrix) * (double)probability->power);
}

double matrix_entry_value(const struct matrix *matrix, struct terms terms)
{
    double sum = 0;
    for (uint64_t at = terms.from; at < terms.to; at++)
        sum += matrix_term_value(matrix, matrix->terms[at]);
    return sum;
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
