/* A chain seen on states that are orbits. */
#ifndef MC_EXACT_MATRIX_QUOTIENT_H
#define MC_EXACT_MATRIX_QUOTIENT_H

#include "lattice/symmetry/quotient.h"
#include "mc/exact/matrix.h"

/* Replaces a matrix on walks by that on the states of --modulo. Its `walks` are then those that
 * quotient_represent gives. A state weighs as much as all its walks, and its row is the mean of
 * theirs. Free the matrix whatever this returns. */
int matrix_take_quotient(struct context *context, enum modulo modulo, struct matrix *matrix);

#endif
