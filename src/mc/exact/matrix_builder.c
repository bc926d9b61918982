#include "mc/exact/matrix_builder.h"

#include "engine/enumerate/prefixes.h"
#include "mc/walk/placed_walk.h"

#include <math.h>
#include <stdlib.h>

/* The analysis holds some forty vectors at its peak, and a term is held twice while sheets are
 * joined. ARPACK's indices have 32 bits. */
enum { STATE_BYTES = 376, TERM_BYTES = 20, MAX_STATES = 100000000, FEW_TERMS = 48 };

static const char REMEDY[] = "take a shorter walk, or use 'ergosaw sample'";

struct state_listing {
    struct context *context;
    struct matrix *matrix;
    struct placed_walk placed;
    size_t capacity[OBSERVABLES], level_capacity;
};

static int list_walk(void *data, const struct board *board)
{
    struct state_listing *listing = data;
    struct matrix *matrix = listing->matrix;
    struct measurement measurement;
    size_t number = walk_set_add(&matrix->walks, &board->walk);
    if (number == WALK_SET_ABSENT)
        return context_no_memory(listing->context);
    placed_walk_load(&listing->placed, &board->walk);
    placed_walk_measure(&listing->placed, &measurement);
    if (!array_reserve(&matrix->levels, &listing->level_capacity, number + 1, sizeof(int64_t)))
        return context_no_memory(listing->context);
    matrix->levels[number] = measurement.level;
    for (int k = 0; k < OBSERVABLES; k++) {
        if (!array_reserve(&matrix->observed[k], &listing->capacity[k], number + 1, sizeof(double)))
            return context_no_memory(listing->context);
        matrix->observed[k][number] = measurement.value[k];
    }
    return ERGOSAW_OK;
}

static int afford(struct matrix_builder *builder, double walks, double row_terms)
{
    const struct matrix *matrix = builder->matrix;
    double states = walks * matrix->flags;
    builder->fixed_bytes = walks * walk_set_member_bytes(&matrix->space) + states * STATE_BYTES;
    if (isinf(states))
        return context_fail(builder->context, ERGOSAW_ELIMIT,
                            "the chain has more states than any memory could hold; %s", REMEDY);
    int status = context_afford(builder->context, "the transition matrix",
                                builder->fixed_bytes + states * row_terms * TERM_BYTES, REMEDY);
    if (!status && states > MAX_STATES)
        return context_fail(builder->context, ERGOSAW_ELIMIT,
                            "the chain has about %.2g states, and the limit is %s; %s", states,
                            strings_format_count(MAX_STATES).text, REMEDY);
    return status;
}

int matrix_builder_begin(struct matrix_builder *builder, struct context *context,
                         const struct space *space, double epsilon, uint32_t flags,
                         double row_terms, struct matrix *matrix)
{
    *builder = (struct matrix_builder){.context = context, .matrix = matrix};
    matrix_init(matrix, space, epsilon, flags);
    struct state_listing listing = {.context = context, .matrix = matrix};
    struct extent extent;
    int status = extent_estimate(context, space, &extent);
    if (status || (status = afford(builder, extent.walks, row_terms)))
        return status;
    if (!placed_walk_init(&listing.placed, space))
        return context_no_memory(context);
    status = backtrack_each_walk(context, space, extent.walks, list_walk, &listing);
    placed_walk_free(&listing.placed);
    if (status || (status = afford(builder, (double)matrix->walks.count, 0)))
        return status;
    if (!matrix->walks.count)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the %s ensemble of %s has no walk of %d steps, so there is no chain; "
                            "take a shorter walk or a wider geometry",
                            ensemble_name(space->ensemble), geometry_name(&space->geometry).text,
                            space->steps);
    return matrix_builder_open_rows(builder);
}

int matrix_builder_open_rows(struct matrix_builder *builder)
{
    struct matrix *matrix = builder->matrix;
    matrix->states = (uint32_t)matrix->walks.count * matrix->flags;
    matrix->offsets = calloc((size_t)matrix->states + 1, sizeof *matrix->offsets);
    size_t sheets = (matrix->states + SHEET_ROWS - 1) / SHEET_ROWS;
    builder->sheets = calloc(sheets, sizeof *builder->sheets);
    if (!matrix->offsets || !builder->sheets)
        return context_no_memory(builder->context);
    builder->sheet_count = sheets;
    return ERGOSAW_OK;
}

int row_add(struct matrix_row *row, struct context *context, struct term term)
{
    if (term.probability == NO_PROBABILITY ||
        !array_reserve(&row->terms, &row->capacity, row->count + 1, sizeof term))
        return context_no_memory(context);
    row->terms[row->count++] = term;
    return ERGOSAW_OK;
}

static int compare_terms(const void *left, const void *right)
{
    const struct term *a = left, *b = right;
    if (a->target != b->target)
        return a->target < b->target ? -1 : 1;
    return (a->power > b->power) - (a->power < b->power);
}

static void sort_row(struct matrix_row *row)
{
    if (row->count > FEW_TERMS) {
        qsort(row->terms, row->count, sizeof *row->terms, compare_terms);
        return;
    }
    for (size_t i = 1; i < row->count; i++) {
        struct term term = row->terms[i];
        size_t at = i;
        for (; at > 0 && compare_terms(&row->terms[at - 1], &term) > 0; at--)
            row->terms[at] = row->terms[at - 1];
        row->terms[at] = term;
    }
}

int matrix_builder_file(struct matrix_builder *builder, uint32_t state, struct matrix_row *row)
{
    struct context *context = builder->context;
    struct sheet *sheet = &builder->sheets[state / SHEET_ROWS];
    size_t before = sheet->count;
    sort_row(row);
    for (size_t i = 0; i < row->count;) {
        struct term sum = row->terms[i++];
        for (; i < row->count && compare_terms(&sum, &row->terms[i]) == 0; i++) {
            sum.probability =
                probability_sum(&row->memo, sum.probability, row->terms[i].probability);
            if (sum.probability == NO_PROBABILITY)
                return context_no_memory(context);
        }
        if (sum.target == state)
            continue;
        if (!array_reserve(&sheet->terms, &sheet->capacity, sheet->count + 1, sizeof *sheet->terms))
            return context_no_memory(context);
        sheet->terms[sheet->count++] = (struct filed_term){sum.target, sum.probability};
    }
    row->count = 0;
    builder->matrix->offsets[state + 1] = sheet->count - before;
    if ((state + 1) % SHEET_ROWS)
        return context_stopped(context);
    uint64_t terms = atomic_fetch_add(&builder->terms, sheet->count) + sheet->count;
    return context_afford(context, "the transition matrix so far",
                          builder->fixed_bytes + (double)terms * TERM_BYTES, REMEDY);
}

int matrix_builder_end(struct matrix_builder *builder, int status)
{
    struct matrix *matrix = builder->matrix;
    if (!status) {
        for (uint32_t state = 0; state < matrix->states; state++)
            matrix->offsets[state + 1] += matrix->offsets[state];
        size_t bytes = (matrix->offsets[matrix->states] + 1) * sizeof(uint32_t);
        matrix->targets = malloc(bytes);
        matrix->terms = malloc(bytes);
        if (!matrix->targets || !matrix->terms)
            status = context_no_memory(builder->context);
    }
    for (size_t index = 0, at = 0; index < builder->sheet_count; index++) {
        const struct sheet *sheet = &builder->sheets[index];
        for (size_t i = 0; !status && i < sheet->count; i++, at++) {
            matrix->targets[at] = sheet->terms[i].target;
            matrix->terms[at] = sheet->terms[i].probability;
        }
        free(sheet->terms);
    }
    free(builder->sheets);
    return status;
}
