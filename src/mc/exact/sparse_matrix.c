#include "mc/exact/sparse_matrix.h"

#include "base/parallel.h"
#include "base/random.h"
#include "lattice/symmetry/symmetry.h"

#include <math.h>
#include <stdlib.h>

/* Below THREADED_TERMS a product is over before threads could start. */
enum { PIECE_ROWS = 8192, THREADED_TERMS = 500000 };

static const char LUMPING[] = "finding the symmetries";

/* Fills in `values` and `leave` for rows that are in place. */
static int evaluate(struct context *context, const struct matrix *matrix,
                    struct sparse_matrix *sparse)
{
    const struct probability_table *probabilities = &matrix->probabilities;
    sparse->values = calloc(probabilities->count + 1, sizeof *sparse->values);
    sparse->leave = calloc((size_t)sparse->states + 1, sizeof *sparse->leave);
    if (!sparse->values || !sparse->leave)
        return context_no_memory(context);
    for (size_t i = 0; i < probabilities->count; i++)
        sparse->values[i] = matrix_term_value(matrix, (uint32_t)i);
    for (uint32_t x = 0; x < sparse->states; x++)
        for (uint64_t at = sparse->offsets[x]; at < sparse->offsets[x + 1]; at++)
            sparse->leave[x] += sparse->values[sparse->terms[at]];
    return ERGOSAW_OK;
}

int sparse_matrix_init(struct context *context, const struct matrix *matrix,
                       struct sparse_matrix *sparse)
{
    *sparse = (struct sparse_matrix){.states = matrix->states,
                                     .offsets = matrix->offsets,
                                     .targets = matrix->targets,
                                     .terms = matrix->terms};
    return evaluate(context, matrix, sparse);
}

void sparse_matrix_free(struct sparse_matrix *sparse)
{
    free(sparse->values);
    free(sparse->leave);
    free(sparse->rows);
    *sparse = (struct sparse_matrix){0};
}

struct product {
    const struct sparse_matrix *sparse;
    struct blend blend;
    const double *x;
    double *y;
};

static int multiply_piece(void *data, int thread, size_t index)
{
    const struct product *product = data;
    const struct sparse_matrix *sparse = product->sparse;
    const uint32_t *targets = sparse->targets, *terms = sparse->terms;
    const double *values = sparse->values, *x = product->x;
    const struct blend blend = product->blend;
    double *restrict y = product->y;
    size_t first = index * PIECE_ROWS;
    size_t last = first + PIECE_ROWS < sparse->states ? first + PIECE_ROWS : sparse->states;
    (void)thread;
    for (size_t row = first; row < last; row++) {
        double here = x[row], sum = 0;
        for (uint64_t at = sparse->offsets[row], end = sparse->offsets[row + 1]; at < end; at++)
            sum += values[terms[at]] * (x[targets[at]] - here);
        y[row] = blend.step * sum + blend.own * here + (blend.old != 0 ? blend.old * y[row] : 0);
    }
    return ERGOSAW_OK;
}

int sparse_matrix_apply(struct context *context, const char *stage,
                        const struct sparse_matrix *sparse, struct blend blend, const double *x,
                        double *y)
{
    struct product product = {sparse, blend, x, y};
    size_t pieces = (sparse->states + PIECE_ROWS - 1) / PIECE_ROWS;
    int status = context_poll(context, stage, -1);
    if (!status && context->threads > 1 && sparse->offsets[sparse->states] >= THREADED_TERMS)
        return parallel_run(
            context, &(struct parallel){
                         .stage = stage, .count = pieces, .run = multiply_piece, .data = &product});
    for (size_t index = 0; index < pieces && !status; index++)
        status = multiply_piece(&product, 0, index);
    return status;
}

void sparse_matrix_outflow(const struct sparse_matrix *sparse, const double *x, double *y)
{
    for (uint32_t row = 0; row < sparse->states; row++)
        y[row] = sparse->leave[row] * x[row];
    for (uint32_t row = 0; row < sparse->states; row++) {
        double here = x[row];
        for (uint64_t at = sparse->offsets[row]; at < sparse->offsets[row + 1]; at++)
            y[sparse->targets[at]] -= sparse->values[sparse->terms[at]] * here;
    }
}

double vector_dot(uint32_t count, const double *weight, const double *a, const double *b)
{
    /* Summed in blocks, which keeps the rounding of a million terms near that of a thousand. */
    enum { BLOCK = 1024 };
    double total = 0;
    for (uint32_t first = 0; first < count; first += BLOCK) {
        double sum = 0;
        for (uint32_t i = first; i < count && i < first + BLOCK; i++)
            sum += (weight ? weight[i] : 1) * a[i] * (b ? b[i] : 1);
        total += sum;
    }
    return total;
}

/* Numbers the orbits in the order of their least states. */
static int find_orbits(struct context *context, const struct matrix *matrix, uint32_t *orbit)
{
    struct symmetry symmetry;
    struct walk walk = {0};
    int status = symmetry_init(&symmetry, &matrix->space) && walk_init(&walk, matrix->space.steps)
                     ? ERGOSAW_OK
                     : context_no_memory(context);
    for (uint32_t x = 0, orbits = 0; x < matrix->states && !status; x += matrix->flags) {
        walk_set_get(&matrix->walks, x / matrix->flags, &walk);
        symmetry_canonicalize(&symmetry, &walk);
        size_t least = walk_set_find(&matrix->walks, &walk) * matrix->flags;
        for (uint32_t flag = 0; flag < matrix->flags; flag++)
            orbit[x + flag] = least < x ? orbit[least + flag] : orbits++;
        if (x % 65536 == 0)
            status = context_poll(context, LUMPING, (double)x / matrix->states);
    }
    symmetry_free(&symmetry);
    walk_free(&walk);
    return status;
}

/* Whether y is constant on every orbit, to within rounding. `seen` has room for each orbit. */
static bool constant_on_orbits(const struct sparse_matrix *sparse, const uint32_t *orbit,
                               const double *y, double *seen)
{
    for (uint32_t x = 0, orbits = 0; x < sparse->states; x++) {
        if (orbit[x] == orbits)
            seen[orbits++] = y[x];
        if (fabs(y[x] - seen[orbit[x]]) > 1e-13)
            return false;
    }
    return true;
}

/* Whether P keeps the functions that are constant on orbits so, from the left and from the right.
 * One such function with random values tells. */
static int respects_orbits(struct context *context, const struct sparse_matrix *sparse,
                           const uint32_t *orbit, bool *respects)
{
    size_t states = sparse->states;
    double *x = calloc(3 * states, sizeof *x);
    if (!x)
        return context_no_memory(context);
    double *y = x + states, *seen = y + states;
    for (size_t i = 0; i < states; i++)
        x[i] = (double)(random_mix(orbit[i] + 1U) >> 11) * 0x1p-53;
    int status = sparse_matrix_apply(context, LUMPING, sparse, (struct blend){.step = 1}, x, y);
    *respects = constant_on_orbits(sparse, orbit, y, seen);
    sparse_matrix_outflow(sparse, x, y);
    *respects = *respects && constant_on_orbits(sparse, orbit, y, seen);
    free(x);
    return status;
}

/* Gives each orbit the row of its least state. */
static int copy_rows(struct context *context, const struct sparse_matrix *sparse,
                     const uint32_t *orbit, struct sparse_matrix *lumped)
{
    uint32_t orbits = 0;
    uint64_t count = 0;
    for (uint32_t x = 0; x < sparse->states; x++) {
        if (orbit[x] == orbits) {
            orbits++;
            count += sparse->offsets[x + 1] - sparse->offsets[x];
        }
    }
    uint64_t *offsets = calloc(orbits + 1 + count, sizeof *offsets);
    if (!offsets)
        return context_no_memory(context);
    uint32_t *targets = (uint32_t *)(offsets + orbits + 1), *terms = targets + count;
    *lumped = (struct sparse_matrix){
        .offsets = offsets, .targets = targets, .terms = terms, .rows = offsets};
    count = 0;
    for (uint32_t x = 0; x < sparse->states; x++) {
        if (orbit[x] != lumped->states)
            continue;
        for (uint64_t at = sparse->offsets[x]; at < sparse->offsets[x + 1]; at++) {
            targets[count] = orbit[sparse->targets[at]];
            terms[count] = sparse->terms[at];
            count += targets[count] != orbit[x];
        }
        offsets[++lumped->states] = count;
    }
    return ERGOSAW_OK;
}

int sparse_matrix_lump(struct context *context, const struct matrix *matrix,
                       const struct sparse_matrix *sparse, uint32_t *orbit,
                       struct sparse_matrix *lumped)
{
    bool respects = false;
    *lumped = (struct sparse_matrix){0};
    int status = find_orbits(context, matrix, orbit);
    if (status || (status = respects_orbits(context, sparse, orbit, &respects)))
        return status;
    if (respects) {
        status = copy_rows(context, sparse, orbit, lumped);
        return status ? status : evaluate(context, matrix, lumped);
    }
    for (uint32_t x = 0; x < sparse->states; x++)
        orbit[x] = x;
    return sparse_matrix_init(context, matrix, lumped);
}
