/* The sampled measures. Every run is seeded, so their answers repeat to the digit. */
#include "verify/claim.h"

#include <math.h>
#include <string.h>

enum { MAX_RUNS = 16 };

struct runs {
    struct check_run *check_run;
    int count;
    struct {
        double steps, p, tau, error; /* the error is relative */
    } run[MAX_RUNS];
};

static int take_shapes(void *data, const ergosaw_value *result, bool first)
{
    (void)first;
    const ergosaw_value *shapes = ergosaw_value_get(result, "shapes");
    text_printf(check_next_value(data), "%.4f, %.4f, %.4f, %.4f", value_real(shapes, "I"),
                value_real(shapes, "L"), value_real(shapes, "U"), value_real(shapes, "S"));
    return ERGOSAW_OK;
}

int measure_shapes(struct check_run *run)
{
    return check_run_sweep(run, run->command, take_shapes, run);
}

/* Each refused attempt ends a run. */
static int take_run_length(void *data, const ergosaw_value *result, bool first)
{
    (void)first;
    double accepted = value_real(result, "accepted_fraction");
    text_printf(check_next_value(data), "%.1f", accepted / (1 - accepted));
    return ERGOSAW_OK;
}

int measure_run_length(struct check_run *run)
{
    return check_run_sweep(run, run->command, take_run_length, run);
}

/* Of tau_int. An exact time has none, and a sampled one that comes without any tells nothing. */
static double relative_error(const ergosaw_value *result, const ergosaw_value *observable)
{
    if (strcmp(value_string(result, "command"), "chain") == 0)
        return 0;
    double error = value_real(observable, "tau_int_error") / value_real(observable, "tau_int");
    return error > 0 ? error : INFINITY;
}

static int take_tau(void *data, const ergosaw_value *result, bool first)
{
    (void)first;
    struct runs *runs = data;
    const ergosaw_value *observable =
        ergosaw_value_get(ergosaw_value_get(result, "observables"), runs->check_run->check->key);
    int index = runs->count++ % MAX_RUNS;
    runs->run[index].steps = value_real(result, "steps");
    runs->run[index].p = value_real(result, "p");
    runs->run[index].tau = value_real(observable, "tau_int");
    runs->run[index].error = relative_error(result, observable);
    return ERGOSAW_OK;
}

/* One value for each pair of runs: the ratio of their times, or its exponent in their lengths. */
static int compare_pairs(struct check_run *run, bool exponent)
{
    struct runs runs = {.check_run = run};
    int status = check_run_sweep(run, run->command, take_tau, &runs);
    for (int i = 0; i + 1 < runs.count && i < MAX_RUNS; i += 2) {
        double ratio = runs.run[i].tau / runs.run[i + 1].tau;
        double error = hypot(runs.run[i].error, runs.run[i + 1].error);
        double lengths = log(runs.run[i].steps / runs.run[i + 1].steps);
        text_printf(check_next_value(run), "%.3f", exponent ? log(ratio) / lengths : ratio);
        if (error > 0)
            text_printf(&run->computed, " +- %.3f",
                        exponent ? error / fabs(lengths) : error * ratio);
    }
    return status;
}

int measure_exponent(struct check_run *run)
{
    return compare_pairs(run, true);
}

int measure_tau_ratio(struct check_run *run)
{
    return compare_pairs(run, false);
}

/* The span of the values of p whose time is within two standard errors of the least. */
int measure_best_p(struct check_run *run)
{
    struct runs runs = {.check_run = run};
    int status = check_run_sweep(run, run->command, take_tau, &runs), best = 0;
    double low = 1, high = 0;
    for (int i = 0; i < runs.count && i < MAX_RUNS; i++)
        best = runs.run[i].tau < runs.run[best].tau ? i : best;
    for (int i = 0; i < runs.count && i < MAX_RUNS; i++) {
        if (log(runs.run[i].tau / runs.run[best].tau) >
            2 * hypot(runs.run[i].error, runs.run[best].error))
            continue;
        low = fmin(low, runs.run[i].p);
        high = fmax(high, runs.run[i].p);
    }
    text_printf(&run->computed, "%g", low);
    if (high > low)
        text_printf(&run->computed, " to %g", high);
    return status;
}
