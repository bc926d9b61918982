/* How a matrix is put together, whatever supplies its rows. Rows are collected in sheets, which
 * threads can fill apart, and the sheets are joined at the end. */
#ifndef MC_EXACT_MATRIX_BUILDER_H
#define MC_EXACT_MATRIX_BUILDER_H

#include "mc/exact/matrix.h"

enum { SHEET_ROWS = 256 };

struct term {
    uint32_t target, probability;
    int64_t power;
};

struct sheet {
    struct filed_term {
        uint32_t target, probability;
    } * terms;
    size_t count, capacity;
};

struct matrix_builder {
    struct context *context;
    struct matrix *matrix;
    struct sheet *sheets;
    size_t sheet_count;
    atomic_uint_least64_t terms;
    double fixed_bytes;
};

/* One thread's row in the making. Start with all zeros but for memo.probabilities. */
struct matrix_row {
    struct probability_memo memo;
    struct term *terms;
    size_t count, capacity;
};

/* Lists and measures the walks, after checking that `row_terms` for each state would fit. */
int matrix_builder_begin(struct matrix_builder *builder, struct context *context,
                         const struct space *space, double epsilon, uint32_t flags,
                         double row_terms, struct matrix *matrix);

/* What that ends with, for a caller that has filled in the matrix's walks itself. */
int matrix_builder_open_rows(struct matrix_builder *builder);

/* Adds a term; its weight may be NO_PROBABILITY, which is reported here. */
int row_add(struct matrix_row *row, struct context *context, struct term term);

/* Files the row of a state and empties it. The rows of a sheet must come in order. */
int matrix_builder_file(struct matrix_builder *builder, uint32_t state, struct matrix_row *row);

/* Joins the sheets if `status` is 0, frees them in any case, and returns the final status. */
int matrix_builder_end(struct matrix_builder *builder, int status);

#endif
