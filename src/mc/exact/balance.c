/* Under the intended distribution a term of row x carries the flow
 * factor exp(epsilon (level(x) + power)), so flows are compared one exponent at a time. */
#include "mc/exact/balance.h"

#include "base/parallel.h"

#include <math.h>
#include <stdlib.h>

__extension__ typedef __int128 wide;

enum { PIECE_ROWS = 4096 };

struct finding {
    uint64_t count, least; /* a pair is lower << 32 | higher */
};

struct flow_check {
    const struct matrix *matrix;
    struct finding *findings; /* one for each piece */
};

static bool flows_agree(const struct matrix *matrix, uint32_t x, struct terms out, uint32_t y,
                        struct terms back)
{
    if (out.to - out.from != back.to - back.from)
        return false;
    int rise = matrix_level(matrix, y) - matrix_level(matrix, x);
    for (; out.from < out.to; out.from++, back.from++) {
        const struct exact_probability *a = &matrix->probabilities.list[matrix->terms[out.from]];
        const struct exact_probability *b = &matrix->probabilities.list[matrix->terms[back.from]];
        if (a->power != b->power + rise || (a != b && rational_compare(a->factor, b->factor) != 0))
            return false;
    }
    return true;
}

static int inspect(void *data, int thread, size_t index)
{
    const struct flow_check *check = data;
    const struct matrix *matrix = check->matrix;
    struct finding finding = {0, UINT64_MAX};
    (void)thread;
    for (uint32_t x = (uint32_t)index * PIECE_ROWS; x < matrix->states && x / PIECE_ROWS == index;
         x++) {
        for (uint64_t at = matrix->offsets[x]; at < matrix->offsets[x + 1];) {
            uint32_t y = matrix->targets[at];
            struct terms out = {at, at}, back = matrix_entry(matrix, y, x);
            while (at < matrix->offsets[x + 1] && matrix->targets[at] == y)
                out.to = ++at;
            /* A pair is judged from its lower state, unless only the higher one has an arc. */
            if (x < y ? flows_agree(matrix, x, out, y, back) : back.from < back.to)
                continue;
            uint64_t pair = x < y ? (uint64_t)x << 32 | y : (uint64_t)y << 32 | x;
            finding.count++;
            finding.least = pair < finding.least ? pair : finding.least;
        }
    }
    check->findings[index] = finding;
    return ERGOSAW_OK;
}

static int count_pairs(struct context *context, const struct matrix *matrix,
                       struct balance *balance)
{
    size_t pieces = (matrix->states + PIECE_ROWS - 1) / PIECE_ROWS;
    struct flow_check check = {matrix, calloc(pieces, sizeof *check.findings)};
    if (!check.findings)
        return context_no_memory(context);
    int status = parallel_run(context, &(struct parallel){.stage = "checking detailed balance",
                                                          .count = pieces,
                                                          .run = inspect,
                                                          .data = &check});
    uint64_t least = UINT64_MAX;
    for (size_t i = 0; i < pieces; i++) {
        balance->unbalanced += check.findings[i].count;
        least = check.findings[i].least < least ? check.findings[i].least : least;
    }
    balance->least[0] = (uint32_t)(least >> 32);
    balance->least[1] = (uint32_t)least;
    free(check.findings);
    return status;
}

/* The least common denominator of the factors; 0 if one is inexact, or if that is too large. */
static int64_t common_denominator(const struct probability_table *probabilities)
{
    int64_t common = 1;
    for (size_t i = 0; i < probabilities->count; i++) {
        int64_t denominator = probabilities->list[i].factor.denominator;
        if (!denominator ||
            __builtin_mul_overflow(common, rational_make(common, denominator).denominator, &common))
            return 0;
    }
    return common;
}

/* Whether the flows with one exponent cancel at every state, to within `slack`. */
static bool level_cancels(const struct matrix *matrix, int level, const int64_t *units, wide slack,
                          wide *net)
{
    for (uint32_t x = 0; x < matrix->states; x++)
        net[x] = 0;
    for (uint32_t x = 0; x < matrix->states; x++) {
        int power = level - matrix_level(matrix, x);
        for (uint64_t at = matrix->offsets[x]; at < matrix->offsets[x + 1]; at++) {
            if (matrix->probabilities.list[matrix->terms[at]].power != power)
                continue;
            net[x] -= units[matrix->terms[at]];
            net[matrix->targets[at]] += units[matrix->terms[at]];
        }
    }
    for (uint32_t x = 0; x < matrix->states; x++)
        if (net[x] > slack || net[x] < -slack)
            return false;
    return true;
}

static int check_stationary(struct context *context, const struct matrix *matrix,
                            struct balance *balance)
{
    const double fixed_point = 0x1p61;
    const struct probability_table *probabilities = &matrix->probabilities;
    int64_t common = common_denominator(probabilities);
    int64_t *units = calloc(probabilities->count + 1, sizeof *units);
    wide *net = calloc(matrix->states, sizeof *net);
    int status = units && net ? ERGOSAW_OK : context_no_memory(context), highest = 0;
    for (size_t i = 0; i < probabilities->count && !status; i++) {
        struct rational factor = probabilities->list[i].factor;
        units[i] = common ? common / factor.denominator * factor.numerator
                          : llround(factor.value * fixed_point);
    }
    for (uint32_t x = 0; x < matrix->states; x++)
        highest = matrix_level(matrix, x) > highest ? matrix_level(matrix, x) : highest;
    wide slack = common ? 0 : (wide)(RATIONAL_TOLERANCE * fixed_point);
    balance->stationary = true;
    for (int level = 0; level <= highest && balance->stationary && !status; level++) {
        balance->stationary = level_cancels(matrix, level, units, slack, net);
        status = context_poll(context, "checking stationarity", level / (highest + 1.0));
    }
    balance->exact &= common || !balance->stationary;
    free(units);
    free(net);
    return status;
}

int balance_check(struct context *context, const struct matrix *matrix, struct balance *balance)
{
    *balance = (struct balance){.exact = true, .stationary = true};
    for (size_t i = 0; i < matrix->probabilities.count; i++)
        balance->exact &= matrix->probabilities.list[i].factor.denominator != 0;
    int status = count_pairs(context, matrix, balance);
    return status || !balance->unbalanced ? status : check_stationary(context, matrix, balance);
}
