/* The window is the automatic one of Madras and Sokal (J. Stat. Phys. 50, 1988): the least W with
 * W >= c tau_int(W). The mode of the slowest observable is usually a weak tail in the others, so
 * their windows stretch towards its own. Correlations are about the mean of all chains, so chains
 * that disagree give a long tau_int and a large error. */
#include "mc/sampler/series.h"

#include <math.h>
#include <stdlib.h>

enum { ALL_BLOCKS = 65536, LEAST_BLOCKS = 512, WIDEST_WINDOW = 128, FEWEST_BLOCKS = 8 };

static const double WINDOW_FACTOR = 7, MOST_STRETCH = 5;

static int64_t most_blocks(int chains)
{
    return ALL_BLOCKS / chains > LEAST_BLOCKS ? ALL_BLOCKS / chains : LEAST_BLOCKS;
}

double series_bytes(int chains)
{
    return 2.0 * (double)most_blocks(chains) * OBSERVABLES * sizeof(double);
}

bool series_init(struct series *series, int64_t measurements, int chains)
{
    int64_t size = 1 + (measurements - 1) / most_blocks(chains);
    *series =
        (struct series){.block_size = size,
                        .means = calloc((size_t)(measurements / size) + 1, sizeof *series->means)};
    return series->means != NULL;
}

void series_free(struct series *series)
{
    free(series->means);
    series->means = NULL;
}

void series_add(struct series *series, const struct measurement *measurement)
{
    for (int k = 0; k < OBSERVABLES; k++) {
        struct sums *sums = &series->sums[k];
        if (!series->count)
            sums->first = measurement->value[k];
        double difference = measurement->value[k] - sums->first;
        sums->block += difference;
        sums->block_squares += difference * difference;
    }
    for (int shape = 0; shape < SHAPES; shape++)
        series->shapes[shape] += measurement->shapes[shape];
    series->count++;
    if (++series->filled < series->block_size)
        return;
    for (int k = 0; k < OBSERVABLES; k++) {
        struct sums *sums = &series->sums[k];
        series->means[series->blocks][k] = sums->block / (double)series->block_size;
        sums->whole += sums->block;
        sums->squares += sums->block_squares;
        sums->block = sums->block_squares = 0;
    }
    series->blocks++;
    series->filled = 0;
}

static void pool_moments(const struct series *const *series, int chains, int k,
                         struct estimate *estimate)
{
    double count = (double)series[0]->count, base = series[0]->sums[k].first, sum = 0, squares = 0;
    for (int chain = 0; chain < chains; chain++) {
        const struct sums *sums = &series[chain]->sums[k];
        double shift = sums->first - base, own = sums->whole + sums->block;
        sum += own + count * shift;
        squares += sums->squares + sums->block_squares + shift * (2 * own + count * shift);
    }
    double mean = sum / (count * chains);
    *estimate = (struct estimate){base + mean, fmax(squares / (count * chains) - mean * mean, 0),
                                  NAN, NAN, NAN};
}

/* The centred block means of every chain, in rows of `length`. */
struct blocks {
    double (*value)[OBSERVABLES];
    size_t chains, length;
    double size, measurements; /* in a block, and in all */
};

static void covariances(const struct blocks *blocks, size_t lag, double sums[OBSERVABLES])
{
    for (int k = 0; k < OBSERVABLES; k++)
        sums[k] = 0;
    for (size_t row = 0; row < blocks->chains * blocks->length; row += blocks->length)
        for (size_t i = row; i + lag < row + blocks->length; i++)
            for (int k = 0; k < OBSERVABLES; k++)
                sums[k] += blocks->value[i][k] * blocks->value[i + lag][k];
    for (int k = 0; k < OBSERVABLES; k++)
        sums[k] /= (double)(blocks->chains * (blocks->length - lag));
}

/* `sum` is that of the covariances of the blocks over -window..window. */
static void conclude(const struct blocks *blocks, size_t window, double sum,
                     struct estimate *estimate)
{
    /* Taking out the sample's own mean lowers each covariance by the variance of that mean. */
    double share = (2.0 * (double)window + 1) / (double)(blocks->chains * blocks->length);
    double spread = blocks->size * sum * (1 + share);
    estimate->error = estimate->variance > 0 ? sqrt(spread / blocks->measurements) : 0;
    estimate->tau_int = estimate->variance > 0 ? spread / estimate->variance / 2 : NAN;
    estimate->tau_error = estimate->tau_int * sqrt(2 * share);
}

/* Concludes each open estimate whose window these blocks can hold. Returns whether all are done.
 * A series that is one trend has no window. A quarter of it then stands in, which gives a tau_int
 * comparable to the length of the run. */
static bool find_windows(const struct blocks *blocks, struct estimate *estimates)
{
    double variance[OBSERVABLES], sums[OBSERVABLES], at_lag[OBSERVABLES], tau[OBSERVABLES];
    bool done = false;
    covariances(blocks, 0, variance);
    covariances(blocks, 0, sums);
    for (size_t window = 1; window <= WIDEST_WINDOW && !done; window++) {
        double slowest = 0;
        covariances(blocks, window, at_lag);
        for (int k = 0; k < OBSERVABLES; k++) {
            sums[k] += 2 * at_lag[k];
            tau[k] = variance[k] > 0 ? fmax(sums[k] / variance[k] / 2, 0.5) : 0.5;
            slowest = fmax(slowest, tau[k]);
        }
        done = true;
        for (int k = 0; k < OBSERVABLES; k++) {
            bool closes = (double)window >= WINDOW_FACTOR * fmin(slowest, MOST_STRETCH * tau[k]) ||
                          window >= blocks->length / 4;
            /* Only noise makes a sum negative. The blocks' own variance is then safer. */
            if (closes && isnan(estimates[k].error))
                conclude(blocks, window, sums[k] > 0 ? sums[k] : variance[k], &estimates[k]);
            done &= !isnan(estimates[k].error);
        }
    }
    return done;
}

static void merge_pairs(struct blocks *blocks)
{
    size_t half = blocks->length / 2;
    for (size_t chain = 0; chain < blocks->chains; chain++)
        for (size_t i = 0, from = chain * blocks->length; i < half; i++, from += 2)
            for (int k = 0; k < OBSERVABLES; k++)
                blocks->value[chain * half + i][k] =
                    (blocks->value[from][k] + blocks->value[from + 1][k]) / 2;
    blocks->length = half;
    blocks->size *= 2;
}

bool series_estimate(const struct series *const *series, int chains,
                     struct estimate estimates[OBSERVABLES])
{
    struct blocks blocks = {NULL, (size_t)chains, series[0]->blocks, (double)series[0]->block_size,
                            (double)series[0]->count * chains};
    for (int k = 0; k < OBSERVABLES; k++)
        pool_moments(series, chains, k, &estimates[k]);
    if (blocks.length < FEWEST_BLOCKS)
        return true;
    if (!(blocks.value = calloc(blocks.chains * blocks.length, sizeof *blocks.value)))
        return false;
    for (size_t chain = 0; chain < blocks.chains; chain++)
        for (size_t i = 0; i < blocks.length; i++)
            for (int k = 0; k < OBSERVABLES; k++)
                blocks.value[chain * blocks.length + i][k] =
                    series[chain]->means[i][k] + (series[chain]->sums[k].first - estimates[k].mean);
    while (!find_windows(&blocks, estimates))
        merge_pairs(&blocks);
    free(blocks.value);
    return true;
}
