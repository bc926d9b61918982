/* The linear systems of a chain with one closed class. Each function sets its output to NaN where
 * it cannot vouch for the answer; a status other than 0 means that it was stopped. */
#ifndef MC_EXACT_SOLVE_H
#define MC_EXACT_SOLVE_H

#include "mc/exact/sparse_matrix.h"

/* The distribution with pi P = pi, starting from a positive distribution `guess`. */
int solve_stationary(struct context *context, const struct sparse_matrix *sparse,
                     const double *guess, double *pi);

/* The integrated autocorrelation time of a function f with mean 0 under pi. With (1 - P) g = f it
 * is <f g> / <f f> - 1/2. `reversible` promises detailed balance, which allows a faster method. */
int solve_tau_int(struct context *context, const struct sparse_matrix *sparse, const double *pi,
                  bool reversible, const double *f, double *tau);

#endif
