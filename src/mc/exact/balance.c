/* Under the intended distribution a term of row x carries the flow
 * size(x) factor exp(epsilon (level(x) + power)), so flows are compared one exponent at a time.
 * Terms that hold their own acceptance test have no powers, so there numbers are compared. */
#include "mc/exact/balance.h"

#include "base/parallel.h"
#include "mc/exact/stationarity.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum { PIECE_ROWS = 4096 };

struct finding {
    uint64_t count, least; /* a pair is lower << 32 | higher */
    double forgiven;
    bool rounded;
};

struct flow_check {
    const struct matrix *matrix;
    bool numerical;
    struct finding *findings; /* one for each piece */
};

static bool factors_agree(struct rational a, uint32_t a_size, struct rational b, uint32_t b_size,
                          struct finding *finding)
{
    if (a_size != b_size) {
        a = rational_multiply(a, rational_make(a_size, b_size));
        finding->rounded |= !a.denominator;
    }
    return rational_compare(a, b) == 0;
}

static bool flows_agree(const struct flow_check *check, uint32_t x, struct terms out, uint32_t y,
                        struct terms back, struct finding *finding)
{
    const struct matrix *matrix = check->matrix;
    if (out.to - out.from != back.to - back.from)
        return false;
    if (check->numerical) {
        double difference =
            fabs(log(matrix_entry_value(matrix, out)) - log(matrix_entry_value(matrix, back)) +
                 matrix_log_weight_ratio(matrix, x, y));
        if (!(difference <= OWN_ACCEPTANCE_TOLERANCE))
            return false;
        finding->forgiven = fmax(finding->forgiven, difference);
        return true;
    }
    int64_t rise = matrix_level(matrix, y) - matrix_level(matrix, x);
    for (; out.from < out.to; out.from++, back.from++) {
        const struct exact_probability *a = &matrix->probabilities.list[matrix->terms[out.from]];
        const struct exact_probability *b = &matrix->probabilities.list[matrix->terms[back.from]];
        if (a->power != b->power + rise ||
            !factors_agree(a->factor, matrix_size(matrix, x), b->factor, matrix_size(matrix, y),
                           finding))
            return false;
    }
    return true;
}

static int inspect(void *data, int thread, size_t index)
{
    const struct flow_check *check = data;
    const struct matrix *matrix = check->matrix;
    struct finding finding = {.least = UINT64_MAX};
    (void)thread;
    for (uint32_t x = (uint32_t)index * PIECE_ROWS; x < matrix->states && x / PIECE_ROWS == index;
         x++) {
        for (uint64_t at = matrix->offsets[x]; at < matrix->offsets[x + 1];) {
            uint32_t y = matrix->targets[at];
            struct terms out = {at, at}, back = matrix_entry(matrix, y, x);
            while (at < matrix->offsets[x + 1] && matrix->targets[at] == y)
                out.to = ++at;
            /* A pair is judged from its lower state, unless only the higher one has an arc. */
            if (x < y ? flows_agree(check, x, out, y, back, &finding) : back.from < back.to)
                continue;
            uint64_t pair = x < y ? (uint64_t)x << 32 | y : (uint64_t)y << 32 | x;
            finding.count++;
            finding.least = pair < finding.least ? pair : finding.least;
        }
    }
    check->findings[index] = finding;
    return ERGOSAW_OK;
}

static int count_pairs(struct context *context, const struct matrix *matrix, bool numerical,
                       struct balance *balance)
{
    size_t pieces = (matrix->states + PIECE_ROWS - 1) / PIECE_ROWS;
    assert(pieces > 0);
    struct flow_check check = {matrix, numerical, calloc(pieces, sizeof *check.findings)};
    if (!check.findings)
        return context_no_memory(context);
    int status = parallel_run(context, &(struct parallel){.stage = "checking detailed balance",
                                                          .count = pieces,
                                                          .run = inspect,
                                                          .data = &check});
    uint64_t least = UINT64_MAX;
    for (size_t i = 0; i < pieces; i++) {
        balance->unbalanced += check.findings[i].count;
        balance->exact &= !check.findings[i].rounded;
        balance->forgiven = fmax(balance->forgiven, check.findings[i].forgiven);
        least = check.findings[i].least < least ? check.findings[i].least : least;
    }
    balance->least[0] = (uint32_t)(least >> 32);
    balance->least[1] = (uint32_t)least;
    free(check.findings);
    return status;
}

static bool joins_levels(const struct matrix *matrix)
{
    for (uint32_t x = 0; x < matrix->states; x++)
        for (uint64_t at = matrix->offsets[x]; at < matrix->offsets[x + 1]; at++)
            if (matrix_level(matrix, matrix->targets[at]) != matrix_level(matrix, x))
                return true;
    return false;
}

static int check_stationary(struct context *context, const struct matrix *matrix, bool numerical,
                            struct balance *balance)
{
    if (numerical) {
        double defect = 0;
        int status = stationarity_defect(context, matrix, &defect);
        balance->stationary = defect <= OWN_ACCEPTANCE_TOLERANCE;
        if (balance->stationary)
            balance->forgiven = fmax(balance->forgiven, defect);
        return status;
    }
    bool rounded;
    int status = stationarity_by_powers(context, matrix, &balance->stationary, &rounded);
    balance->exact &= !rounded;
    return status;
}

int balance_check(struct context *context, const struct matrix *matrix, struct balance *balance)
{
    bool fractions = true;
    for (size_t i = 0; i < matrix->probabilities.count; i++)
        fractions &= matrix->probabilities.list[i].factor.denominator != 0;
    bool numerical = matrix->own_acceptance && (!fractions || joins_levels(matrix));
    *balance = (struct balance){.exact = fractions && !numerical, .stationary = true};
    int status = count_pairs(context, matrix, numerical, balance);
    if (!status && balance->unbalanced)
        status = check_stationary(context, matrix, numerical, balance);
    if (!balance->exact)
        balance->tolerance = numerical ? OWN_ACCEPTANCE_TOLERANCE : RATIONAL_TOLERANCE;
    return status;
}
