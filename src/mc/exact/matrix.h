/* The exact transition matrix of a sampler, or of the user's own moves.
 *
 * Every row is worked out from the code, none from symmetry: a lopsided sampler must show. */
#ifndef MC_EXACT_MATRIX_H
#define MC_EXACT_MATRIX_H

#include "engine/core/digraph.h"
#include "engine/core/walk_set.h"
#include "mc/exact/exact_probability.h"
#include "mc/walk/measurement.h"

struct matrix {
    struct space space;
    double epsilon;
    bool own_acceptance;           /* the terms are plain numbers, which hold the acceptance test */
    struct walk_set walks;         /* in their sort order */
    double *observed[OBSERVABLES]; /* for each walk */
    int64_t *levels;               /* for each walk, in the units of the energy */
    uint32_t *sizes;               /* how many walks each stands for; NULL if only for itself */
    uint32_t flags;                /* 2 for a persistent sampler, else 1 */
    uint32_t states;               /* numbered walk * flags + flag */
    /* The terms off the diagonal, in compressed rows sorted by target and then by power. An entry
     * is the sum of the terms with its target; the diagonal is what a row leaves of 1. */
    uint64_t *offsets;
    uint32_t *targets;
    uint32_t *terms; /* numbers in `probabilities` */
    struct probability_table probabilities;
};

/* With no walk yet. */
void matrix_init(struct matrix *matrix, const struct space *space, double epsilon, uint32_t flags);
void matrix_free(struct matrix *matrix);

static inline struct digraph matrix_graph(const struct matrix *matrix)
{
    return (struct digraph){matrix->states, matrix->offsets, matrix->targets};
}

/* A state has the intended weight size exp(unit level). At epsilon 0 every level counts as 0. */
static inline double matrix_unit(const struct matrix *matrix)
{
    return matrix->epsilon / (double)energy_scale(matrix->space.energy);
}

static inline int64_t matrix_level(const struct matrix *matrix, uint32_t state)
{
    return matrix->epsilon == 0 ? 0 : matrix->levels[state / matrix->flags];
}

static inline uint32_t matrix_size(const struct matrix *matrix, uint32_t state)
{
    return matrix->sizes ? matrix->sizes[state / matrix->flags] : 1;
}

/* The logarithm of the weight of x over that of y. */
double matrix_log_weight_ratio(const struct matrix *matrix, uint32_t x, uint32_t y);

/* The value of a term, by its number in `probabilities`. */
double matrix_term_value(const struct matrix *matrix, uint32_t term);

/* The terms from..to-1 that make one entry off the diagonal; none if it is 0. */
struct terms {
    uint64_t from, to;
};
struct terms matrix_entry(const struct matrix *matrix, uint32_t row, uint32_t column);
double matrix_entry_value(const struct matrix *matrix, struct terms terms);

#endif
