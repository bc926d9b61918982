#include "audit/model/flows.h"

#include "base/text.h"
#include "mc/exact/solve.h"

#include <math.h>
#include <stdlib.h>

/* Its record, its key, its arcs in a matrix, and its part in the tests. */
enum { PAIR_BYTES = 150, STATE_BYTES = 200, MAX_PAIRS = 1 << 30 };

bool flows_init(struct flows *flows, uint32_t states)
{
    *flows = (struct flows){.states = states,
                            .tries = calloc(states, sizeof(double)),
                            .probes = calloc(states, sizeof(double))};
    return flows->tries && flows->probes;
}

void flows_free(struct flows *flows)
{
    free(flows->tries);
    free(flows->probes);
    free(flows->pairs);
    free(flows->log);
    u64_map_free(&flows->numbers);
    *flows = (struct flows){0};
}

struct flow_pair *flows_pair(struct flows *flows, const uint32_t states[2], const uint32_t walks[2])
{
    int low = states[0] > states[1], high = !low;
    uint64_t *number =
        u64_map_insert(&flows->numbers, (uint64_t)states[low] * flows->states + states[high]);
    if (!number)
        return NULL;
    if (!*number) {
        if (flows->count == MAX_PAIRS ||
            !array_reserve(&flows->pairs, &flows->capacity, flows->count + 1, sizeof *flows->pairs))
            return NULL;
        flows->pairs[flows->count] =
            (struct flow_pair){{states[low], states[high]}, {walks[low], walks[high]}};
        *number = ++flows->count;
    }
    return &flows->pairs[*number - 1];
}

int flows_afford(const struct flows *flows, struct context *context, const char *remedy)
{
    double bytes = (double)flows->count * PAIR_BYTES + (double)flows->states * STATE_BYTES +
                   (double)flows->log_capacity * sizeof *flows->log;
    return context_afford(context, "storing the flows so far", bytes, remedy);
}

/* The arcs in compressed rows, with their probabilities. */
struct flow_rows {
    uint64_t *offsets;
    uint32_t *targets;
    double *values;
};

static void rows_free(struct flow_rows *rows)
{
    free(rows->offsets);
    free(rows->targets);
    free(rows->values);
}

/* `row` gives each state its row, or UINT32_MAX to leave it out; NULL keeps them all. */
static bool rows_init(struct flow_rows *rows, const struct flows *flows, const uint32_t *row,
                      uint32_t count)
{
    *rows = (struct flow_rows){calloc((size_t)count + 2, sizeof *rows->offsets),
                               calloc(2 * flows->count + 1, sizeof *rows->targets),
                               calloc(2 * flows->count + 1, sizeof *rows->values)};
    if (!rows->offsets || !rows->targets || !rows->values)
        return false;
    /* A counting sort: first the sizes, two places up, and then each row's end moves into place. */
    for (int filling = 0; filling < 2; filling++) {
        for (const struct flow_pair *pair = flows->pairs; pair < flows->pairs + flows->count;
             pair++) {
            for (int end = 0; end < 2; end++) {
                uint32_t state = pair->state[end], other = pair->state[!end];
                uint32_t from = row ? row[state] : state, to = row ? row[other] : other;
                if (!flow_pair_leads(pair, end) || from == UINT32_MAX || to == UINT32_MAX)
                    continue;
                if (!filling) {
                    rows->offsets[from + 2]++;
                    continue;
                }
                uint64_t arc = rows->offsets[from + 1]++;
                rows->targets[arc] = to;
                rows->values[arc] = (pair->flow[end] + pair->probed[end]) /
                                    (flows->tries[state] + flows->probes[state]);
            }
        }
        for (uint32_t i = 0; !filling && i < count; i++)
            rows->offsets[i + 2] += rows->offsets[i + 1];
    }
    return true;
}

int flows_classes(const struct flows *flows, struct context *context, const double *weight,
                  struct flow_classes *classes)
{
    struct flow_rows rows;
    *classes = (struct flow_classes){0};
    const struct components *components = &classes->components;
    int status = rows_init(&rows, flows, NULL, flows->states)
                     ? digraph_components(
                           context, &(struct digraph){flows->states, rows.offsets, rows.targets},
                           &classes->components)
                     : context_no_memory(context);
    rows_free(&rows);
    if (status)
        return status;
    if (!(classes->weight = calloc(components->count, sizeof *classes->weight)))
        return context_no_memory(context);
    for (uint32_t state = 0; state < flows->states; state++)
        classes->weight[components->of[state]] += weight[state];
    /* No arc leads to a higher number, so class 0 is closed. */
    for (uint32_t class = 1; class < components->count; class ++) {
        if (classes->weight[class] > classes->weight[classes->heaviest])
            classes->heaviest = class;
        if (!components->open[class] &&
            classes->weight[class] > classes->weight[classes->heaviest_closed])
            classes->heaviest_closed = class;
    }
    return ERGOSAW_OK;
}

void flow_classes_free(struct flow_classes *classes)
{
    components_free(&classes->components);
    free(classes->weight);
    *classes = (struct flow_classes){0};
}

/* A class with its states numbered anew, in the form that the solvers take. */
struct class_matrix {
    struct sparse_matrix sparse;
    struct flow_rows rows;
    uint32_t *row, *terms;
    double *vector, *settled;
};

static bool class_matrix_init(struct class_matrix *matrix, const struct flow_chain *chain)
{
    const struct flows *flows = chain->flows;
    uint32_t size = 0;
    *matrix = (struct class_matrix){.row = calloc(flows->states, sizeof(uint32_t)),
                                    .terms = calloc(2 * flows->count + 1, sizeof(uint32_t)),
                                    .vector = calloc(flows->states, sizeof(double)),
                                    .settled = calloc(flows->states, sizeof(double)),
                                    .sparse.leave = calloc(flows->states, sizeof(double))};
    if (!matrix->row || !matrix->terms || !matrix->vector || !matrix->settled ||
        !matrix->sparse.leave)
        return false;
    for (uint32_t state = 0; state < flows->states; state++)
        matrix->row[state] =
            chain->classes->components.of[state] == chain->class ? size++ : UINT32_MAX;
    struct flow_rows made;
    bool stored = rows_init(&made, flows, matrix->row, size);
    matrix->rows = made;
    const struct flow_rows *rows = &matrix->rows;
    if (!stored)
        return false;
    for (uint32_t row = 0; row < size; row++) {
        for (uint64_t arc = rows->offsets[row]; arc < rows->offsets[row + 1]; arc++) {
            matrix->terms[arc] = (uint32_t)arc;
            matrix->sparse.leave[row] += rows->values[arc];
        }
    }
    matrix->sparse.states = size;
    matrix->sparse.offsets = rows->offsets;
    matrix->sparse.targets = rows->targets;
    matrix->sparse.terms = matrix->terms;
    matrix->sparse.values = rows->values;
    return true;
}

static void class_matrix_free(struct class_matrix *matrix)
{
    rows_free(&matrix->rows);
    free(matrix->row);
    free(matrix->terms);
    free(matrix->vector);
    free(matrix->settled);
    free(matrix->sparse.leave);
}

static void restrict_to_class(struct class_matrix *matrix, uint32_t states, const double *values)
{
    for (uint32_t state = 0; state < states; state++)
        if (matrix->row[state] != UINT32_MAX)
            matrix->vector[matrix->row[state]] = values[state];
}

static int find_tau(struct class_matrix *matrix, struct context *context, double *tau)
{
    uint32_t size = matrix->sparse.states;
    double mean = vector_dot(size, matrix->settled, matrix->vector, NULL);
    for (uint32_t row = 0; row < size; row++)
        matrix->vector[row] -= mean;
    *tau = NAN;
    if (!(vector_dot(size, matrix->settled, matrix->vector, matrix->vector) > 1e-20))
        return ERGOSAW_OK;
    return solve_tau_int(context, &matrix->sparse, matrix->settled, false, matrix->vector, tau);
}

int flow_chain_settle(const struct flow_chain *chain, struct context *context, const double *guess,
                      double *distribution, int count, double *const *functions, double *taus)
{
    struct class_matrix matrix;
    uint32_t states = chain->flows->states;
    int status = class_matrix_init(&matrix, chain) ? ERGOSAW_OK : context_no_memory(context);
    if (!status) {
        restrict_to_class(&matrix, states, guess);
        double total = vector_dot(matrix.sparse.states, NULL, matrix.vector, NULL);
        for (uint32_t row = 0; row < matrix.sparse.states; row++)
            matrix.vector[row] /= total;
        status = solve_stationary(context, &matrix.sparse, matrix.vector, matrix.settled);
    }
    for (uint32_t state = 0; !status && state < states; state++)
        distribution[state] =
            matrix.row[state] == UINT32_MAX ? 0 : matrix.settled[matrix.row[state]];
    for (int i = 0; !status && functions && i < count; i++) {
        restrict_to_class(&matrix, states, functions[i]);
        status = find_tau(&matrix, context, &taus[i]);
    }
    class_matrix_free(&matrix);
    return status;
}
