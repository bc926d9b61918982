/* The exact transition matrix of a sampler, or of the user's own moves.
 *
 * Every row is worked out from the code, none from symmetry: a lopsided sampler must show. */
#ifndef MC_EXACT_MATRIX_H
#define MC_EXACT_MATRIX_H

#include "engine/core/digraph.h"
#include "engine/core/walk_set.h"
#include "mc/exact/exact_probability.h"
#include "mc/sampler/polymer.h"

struct matrix {
    struct space space;
    double epsilon;
    struct walk_set walks;         /* in their sort order */
    double *observed[OBSERVABLES]; /* for each walk */
    uint32_t flags;                /* 2 for a persistent sampler, else 1 */
    uint32_t states;               /* numbered walk * flags + flag */
    /* The terms off the diagonal, in compressed rows sorted by target and then by power. An entry
     * is the sum of the terms with its target; the diagonal is what a row leaves of 1. */
    uint64_t *offsets;
    uint32_t *targets;
    uint32_t *terms; /* numbers in `probabilities` */
    struct probability_table probabilities;
};

void matrix_free(struct matrix *matrix);

static inline struct digraph matrix_graph(const struct matrix *matrix)
{
    return (struct digraph){matrix->states, matrix->offsets, matrix->targets};
}

/* A state has the intended weight exp(epsilon level). */
static inline int matrix_level(const struct matrix *matrix, uint32_t state)
{
    return matrix->epsilon == 0 ? 0
                                : (int)matrix->observed[OBSERVE_CONTACTS][state / matrix->flags];
}

/* The terms from..to-1 that make one entry off the diagonal; none if it is 0. */
struct terms {
    uint64_t from, to;
};
struct terms matrix_entry(const struct matrix *matrix, uint32_t row, uint32_t column);

#endif
