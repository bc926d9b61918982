/* The verdicts come first, and are exact. The observables share the symmetries of the space, so
 * their linear systems are solved on orbits; the slowest mode usually does not, so lambda2 takes
 * the whole matrix. */
#include "mc/exact/matrix_analysis.h"

#include "mc/exact/solve.h"
#include "mc/exact/spectrum.h"

#include <math.h>
#include <stdlib.h>

/* The linear systems are solved to a tenth of this, and a slow chain magnifies it. */
static const double SOLVER_ERROR = 1e-13;

struct auditor {
    struct context *context;
    const struct matrix *matrix;
    struct matrix_analysis *analysis;
    struct components components;
    struct sparse_matrix sparse, lumped;
    uint32_t *orbit;
    double *mass, *size, *function; /* for each orbit */
    const char *unconverged;        /* the first figure that could not be had */
};

/* What held only within a wide tolerance is not assumed: it would spoil the figures' digits. */
static bool is_stationary(const struct balance *balance)
{
    return balance->stationary && balance->forgiven <= RATIONAL_TOLERANCE;
}

static bool is_reversible(const struct balance *balance)
{
    return !balance->unbalanced && is_stationary(balance);
}

static double observed(const struct matrix *matrix, int observable, uint32_t state)
{
    return matrix->observed[observable][state / matrix->flags];
}

static double mean_of(const struct matrix *matrix, int observable, const double *distribution)
{
    long double sum = 0, total = 0;
    for (uint32_t x = 0; x < matrix->states; x++) {
        sum += (long double)distribution[x] * observed(matrix, observable, x);
        total += distribution[x];
    }
    return (double)(sum / total);
}

static void normalize(double *distribution, uint32_t count)
{
    double total = vector_dot(count, NULL, distribution, NULL);
    for (uint32_t x = 0; x < count; x++)
        distribution[x] /= total;
}

static void find_intended(const struct matrix *matrix, struct matrix_analysis *analysis)
{
    double unit = matrix_unit(matrix), top = -INFINITY;
    for (uint32_t x = 0; x < matrix->states; x++)
        top = fmax(top, unit * (double)matrix_level(matrix, x));
    for (uint32_t x = 0; x < matrix->states; x++)
        analysis->intended[x] =
            matrix_size(matrix, x) * exp(unit * (double)matrix_level(matrix, x) - top);
    for (int k = 0; k < OBSERVABLES; k++)
        analysis->observable[k].intended_mean = mean_of(matrix, k, analysis->intended);
    normalize(analysis->intended, matrix->states);
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    return b ? common_divisor(b, a % b) : a;
}

/* The greatest common divisor of the lengths of the cycles, from a breadth-first search. */
static int find_period(struct auditor *auditor)
{
    const struct sparse_matrix *sparse = &auditor->sparse;
    uint32_t period = 0, count = 1;
    for (uint32_t x = 0; x < sparse->states; x++)
        period |= sparse->leave[x] < 1 - RATIONAL_TOLERANCE;
    uint32_t *depth = calloc(2 * (size_t)sparse->states + 1, sizeof *depth);
    if (!depth)
        return context_no_memory(auditor->context);
    uint32_t *queue = depth + sparse->states;
    depth[0] = 1;
    for (uint32_t next = 0; next < count && period != 1; next++) {
        uint32_t x = queue[next];
        for (uint64_t at = sparse->offsets[x]; at < sparse->offsets[x + 1]; at++) {
            uint32_t y = sparse->targets[at];
            if (!depth[y]) {
                depth[y] = depth[x] + 1;
                queue[count++] = y;
            }
            period = common_divisor(depth[x] + 1 - depth[y], period);
        }
    }
    auditor->analysis->period = period;
    free(depth);
    return ERGOSAW_OK;
}

static int lump(struct auditor *auditor)
{
    const struct matrix *matrix = auditor->matrix;
    if (!(auditor->orbit = calloc(matrix->states, sizeof *auditor->orbit)))
        return context_no_memory(auditor->context);
    int status = sparse_matrix_lump(auditor->context, matrix, &auditor->sparse, auditor->orbit,
                                    &auditor->lumped);
    if (status)
        return status;
    size_t orbits = auditor->lumped.states;
    if (!(auditor->mass = calloc(3 * orbits, sizeof(double))))
        return context_no_memory(auditor->context);
    auditor->size = auditor->mass + orbits;
    auditor->function = auditor->size + orbits;
    for (uint32_t x = 0; x < matrix->states; x++) {
        auditor->mass[auditor->orbit[x]] += auditor->analysis->intended[x];
        auditor->size[auditor->orbit[x]]++;
    }
    return ERGOSAW_OK;
}

static bool recurrent(const struct auditor *auditor, uint32_t state)
{
    return !auditor->components.open[auditor->components.of[state]];
}

/* Replaces the intended mass of each orbit by its stationary mass, and spreads that out. */
static int find_stationary(struct auditor *auditor)
{
    const struct matrix *matrix = auditor->matrix;
    struct matrix_analysis *analysis = auditor->analysis;
    double *solved = auditor->function, distance = 0;
    bool known = is_stationary(&analysis->balance);
    int status = known
                     ? ERGOSAW_OK
                     : solve_stationary(auditor->context, &auditor->lumped, auditor->mass, solved);
    if (!status && !known && isnan(solved[0]))
        auditor->unconverged = "the stationary distribution";
    if (status || auditor->unconverged)
        return status;
    if (!(analysis->stationary = calloc(matrix->states, sizeof(double))))
        return context_no_memory(auditor->context);
    for (uint32_t x = 0; x < matrix->states; x++) {
        uint32_t orbit = auditor->orbit[x];
        if (!known)
            auditor->mass[orbit] = recurrent(auditor, x) ? fmax(solved[orbit], 0) : 0;
        analysis->stationary[x] =
            known ? analysis->intended[x] : auditor->mass[orbit] / auditor->size[orbit];
        distance += fabs(analysis->stationary[x] - analysis->intended[x]);
    }
    analysis->total_variation = distance / 2;
    for (int k = 0; k < OBSERVABLES; k++)
        analysis->observable[k].mean = known ? analysis->observable[k].intended_mean
                                             : mean_of(matrix, k, analysis->stationary);
    return ERGOSAW_OK;
}

static int find_tau_int(struct auditor *auditor, int observable)
{
    const struct matrix *matrix = auditor->matrix;
    struct exact_observable *exact = &auditor->analysis->observable[observable];
    double least = INFINITY, most = -INFINITY;
    for (uint32_t x = 0; x < matrix->states; x++) {
        double value = observed(matrix, observable, x);
        auditor->function[auditor->orbit[x]] = value - exact->mean;
        if (recurrent(auditor, x)) {
            least = fmin(least, value);
            most = fmax(most, value);
        }
    }
    if (least == most)
        return ERGOSAW_OK;
    int status = solve_tau_int(auditor->context, &auditor->lumped, auditor->mass,
                               is_reversible(&auditor->analysis->balance), auditor->function,
                               &exact->tau_int);
    if (isnan(exact->tau_int) && !auditor->unconverged)
        auditor->unconverged = "tau_int";
    return status;
}

static int find_gap(struct auditor *auditor)
{
    struct matrix_analysis *analysis = auditor->analysis;
    int status = find_period(auditor);
    if (status || auditor->matrix->states == 1)
        return status;
    if (analysis->period > 1) {
        analysis->lambda2 = 1;
        analysis->tau_exp = INFINITY;
        return ERGOSAW_OK;
    }
    struct modulus second;
    double slowest = 0;
    for (int k = 0; k < OBSERVABLES; k++)
        slowest = fmax(slowest, analysis->observable[k].tau_int);
    status = spectrum_second(auditor->context, &auditor->sparse, analysis->stationary,
                             is_reversible(&analysis->balance), slowest, &second);
    analysis->lambda2 = second.value;
    analysis->lambda2_error = second.error;
    analysis->tau_exp = -1 / log(second.value);
    analysis->tau_exp_error = -1 / log(second.value + second.error) - analysis->tau_exp;
    if (isnan(analysis->lambda2) && !auditor->unconverged)
        auditor->unconverged = "lambda2";
    return status;
}

static void estimate_errors(const struct matrix *matrix, struct matrix_analysis *analysis)
{
    double slowest = isfinite(analysis->tau_exp) ? analysis->tau_exp : 0;
    for (int k = 0; k < OBSERVABLES; k++)
        slowest = fmax(slowest, analysis->observable[k].tau_int);
    double error = SOLVER_ERROR * (1 + slowest);
    analysis->total_variation_error = is_stationary(&analysis->balance) ? 0 : error;
    for (int k = 0; k < OBSERVABLES; k++) {
        struct exact_observable *exact = &analysis->observable[k];
        double largest = 0;
        for (uint32_t x = 0; x < matrix->states; x++)
            largest = fmax(largest, fabs(observed(matrix, k, x)));
        exact->mean_error = analysis->total_variation_error * largest;
        exact->tau_int_error = error * (1 + fabs(exact->tau_int));
    }
}

static int analyse(struct auditor *auditor)
{
    struct matrix_analysis *analysis = auditor->analysis;
    int status = sparse_matrix_init(auditor->context, auditor->matrix, &auditor->sparse);
    if (!status)
        status = lump(auditor);
    if (!status)
        status = find_stationary(auditor);
    int distinct = auditor->matrix->space.energy ? OBSERVABLES : PLAIN_OBSERVABLES;
    for (int k = 0; k < distinct && !status && analysis->stationary; k++)
        status = find_tau_int(auditor, k);
    if (distinct == PLAIN_OBSERVABLES)
        analysis->observable[OBSERVE_LEVEL] = analysis->observable[OBSERVE_CONTACTS];
    if (!status && analysis->stationary && analysis->classes == 1)
        status = find_gap(auditor);
    estimate_errors(auditor->matrix, analysis);
    if (!status && auditor->unconverged)
        return context_fail(auditor->context, ERGOSAW_ELIMIT,
                            "the iteration for %s did not converge, for the chain is too slow for "
                            "double precision; take a weaker --epsilon or a shorter walk",
                            auditor->unconverged);
    return status;
}

int matrix_analyse(struct context *context, const struct matrix *matrix,
                   struct matrix_analysis *analysis)
{
    struct auditor auditor = {.context = context, .matrix = matrix, .analysis = analysis};
    struct digraph graph = matrix_graph(matrix);
    *analysis = (struct matrix_analysis){.intended = calloc(matrix->states, sizeof(double)),
                                         .total_variation = NAN,
                                         .lambda2 = NAN,
                                         .tau_exp = NAN};
    for (int k = 0; k < OBSERVABLES; k++)
        analysis->observable[k] =
            (struct exact_observable){.mean = NAN, .intended_mean = NAN, .tau_int = NAN};
    if (!analysis->intended)
        return context_no_memory(context);
    find_intended(matrix, analysis);
    int status = balance_check(context, matrix, &analysis->balance);
    if (!status)
        status = digraph_components(context, &graph, &auditor.components);
    analysis->judged = !status;
    analysis->classes = auditor.components.count;
    analysis->closed_classes = auditor.components.closed;
    if (!status && analysis->closed_classes == 1)
        status = analyse(&auditor);
    components_free(&auditor.components);
    sparse_matrix_free(&auditor.sparse);
    sparse_matrix_free(&auditor.lumped);
    free(auditor.orbit);
    free(auditor.mass);
    return status;
}

void matrix_analysis_free(struct matrix_analysis *analysis)
{
    free(analysis->intended);
    free(analysis->stationary);
    analysis->intended = analysis->stationary = NULL;
}
