/* A subgroup of the translations along some axes, as an integer basis in Hermite normal form: row i
 * starts at column i with a positive entry, or is all zeros. The index is the diagonal's product.
 * Check value: (1,1) and (1,-1) give the rows (1,1) and (0,2), and so index 2. */
#ifndef LATTICE_SYMMETRY_TRANSLATIONS_H
#define LATTICE_SYMMETRY_TRANSLATIONS_H

#include "lattice/direction.h"

/* Start with {axes}, the trivial group. Once `overflowed` is set the rest means nothing. */
struct translations {
    int axes;
    bool overflowed;
    int64_t basis[MAX_DIM][MAX_DIM];
};

/* A vector has an entry for each of the group's axes. */
bool translations_contain(struct translations *group, const int64_t *vector);
void translations_add(struct translations *group, const int64_t *vector);

/* The index among all translations along the axes, or 0 if that is infinite. */
int64_t translations_index(struct translations *group);

#endif
