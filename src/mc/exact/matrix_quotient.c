#include "mc/exact/matrix_quotient.h"

#include "mc/exact/matrix_builder.h"

#include <stdlib.h>

#define NO_WALK UINT32_MAX

static const char STAGE[] = "merging the walks of each orbit";

/* The walks of each orbit, as a list that starts at first[orbit]. */
struct orbit_members {
    uint32_t *orbit, *next; /* for each walk */
    uint32_t *first;
};

/* Lists the orbits in the order of their least walks. */
static int list_orbits(struct context *context, const struct matrix *whole, enum modulo modulo,
                       struct orbit_members *members, struct matrix *merged)
{
    size_t walks = whole->walks.count;
    struct quotient quotient;
    struct walk walk = {0};
    bool ready = quotient_init(&quotient, &whole->space, modulo);
    ready = ready && walk_init(&walk, whole->space.steps);
    int status = ready ? ERGOSAW_OK : context_no_memory(context);
    for (uint32_t number = 0; number < walks && !status; number++) {
        size_t known = merged->walks.count;
        walk_set_get(&whole->walks, number, &walk);
        quotient_represent(&quotient, &walk);
        size_t orbit = walk_set_add(&merged->walks, &walk);
        if (orbit == WALK_SET_ABSENT) {
            status = context_no_memory(context);
            break;
        }
        members->orbit[number] = (uint32_t)orbit;
        members->next[number] = orbit == known ? NO_WALK : members->first[orbit];
        members->first[orbit] = number;
        merged->sizes[orbit]++;
        merged->levels[orbit] = whole->levels[number];
        for (int k = 0; k < OBSERVABLES; k++)
            merged->observed[k][orbit] = whole->observed[k][number];
        if (number % SHEET_ROWS == 0)
            status = context_poll(context, STAGE, -1);
    }
    quotient_free(&quotient);
    walk_free(&walk);
    return status;
}

/* Adds a row of the whole matrix, divided by `size`, to that of its orbit. */
static int add_row(struct context *context, const struct matrix *whole, uint32_t state,
                   const uint32_t *orbit, uint32_t size, struct matrix_row *row)
{
    struct rational share = rational_make(1, size);
    int status = ERGOSAW_OK;
    for (uint64_t at = whole->offsets[state]; at < whole->offsets[state + 1] && !status; at++) {
        struct exact_probability term = whole->probabilities.list[whole->terms[at]];
        uint32_t to = whole->targets[at];
        uint32_t target = orbit[to / whole->flags] * whole->flags + to % whole->flags;
        term.factor = rational_multiply(term.factor, share);
        status = row_add(row, context,
                         (struct term){target, probability_number(&row->memo, term), term.power});
    }
    return status;
}

static int merge_rows(struct context *context, const struct matrix *whole,
                      const struct orbit_members *members, struct matrix *merged)
{
    struct matrix_builder builder = {.context = context, .matrix = merged};
    struct matrix_row row = {.memo.probabilities = &merged->probabilities};
    int status = matrix_builder_open_rows(&builder);
    for (uint32_t state = 0; state < merged->states && !status; state++) {
        uint32_t orbit = state / whole->flags, flag = state % whole->flags;
        for (uint32_t walk = members->first[orbit]; walk != NO_WALK && !status;
             walk = members->next[walk])
            status = add_row(context, whole, walk * whole->flags + flag, members->orbit,
                             merged->sizes[orbit], &row);
        if (!status)
            status = matrix_builder_file(&builder, state, &row);
        if (!status && state % SHEET_ROWS == 0)
            status = context_poll(context, STAGE, (double)state / merged->states);
    }
    free(row.terms);
    return matrix_builder_end(&builder, status);
}

int matrix_take_quotient(struct context *context, enum modulo modulo, struct matrix *matrix)
{
    if (modulo == MODULO_NOTHING)
        return ERGOSAW_OK;
    struct matrix whole = *matrix;
    size_t walks = whole.walks.count;
    struct orbit_members members = {.orbit = calloc(3 * walks, sizeof(uint32_t))};
    matrix_init(matrix, &whole.space, whole.epsilon, whole.flags);
    matrix->own_acceptance = whole.own_acceptance;
    matrix->sizes = calloc(walks, sizeof *matrix->sizes);
    matrix->levels = calloc(walks, sizeof *matrix->levels);
    bool ready = members.orbit && matrix->sizes && matrix->levels;
    for (int k = 0; k < OBSERVABLES; k++) {
        matrix->observed[k] = calloc(walks, sizeof(double));
        ready = ready && matrix->observed[k];
    }
    int status = ready ? ERGOSAW_OK : context_no_memory(context);
    if (!status) {
        members.next = members.orbit + walks;
        members.first = members.next + walks;
        status = list_orbits(context, &whole, modulo, &members, matrix);
    }
    if (!status)
        status = merge_rows(context, &whole, &members, matrix);
    free(members.orbit);
    matrix_free(&whole);
    return status;
}
