/* Whether the intended distribution is stationary, for a chain without detailed balance. */
#ifndef MC_EXACT_STATIONARITY_H
#define MC_EXACT_STATIONARITY_H

#include "mc/exact/matrix.h"

/* Compares the flows into and out of each state, one power of exp(epsilon) at a time. `rounded` is
 * set if a yes rests on RATIONAL_TOLERANCE, because some sum was no fraction of 64 bits. */
int stationarity_by_powers(struct context *context, const struct matrix *matrix, bool *stationary,
                           bool *rounded);

/* The same in floating point: the largest relative difference of a state's two flows. */
int stationarity_defect(struct context *context, const struct matrix *matrix, double *defect);

#endif
