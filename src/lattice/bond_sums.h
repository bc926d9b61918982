/* Which bonds add up to which: what the local moves need to know of a lattice that is not
 * hypercubic. */
#ifndef LATTICE_BOND_SUMS_H
#define LATTICE_BOND_SUMS_H

#include "lattice/lattice.h"

struct bond_sums {
    int directions;
    /* Each bond as one number, in such a way that sums of up to four of them stay distinct. */
    int64_t key[MAX_BONDS];
    int8_t sum[MAX_BONDS][MAX_BONDS]; /* the bond that two add up to, or NO_DIRECTION */
    /* A bit for each bond c for which some c + d equals the sum of the two. */
    uint32_t detours[MAX_BONDS][MAX_BONDS];
};

void bond_sums_init(struct bond_sums *sums, const struct lattice *lattice);

/* The bond with a key, which may be a sum or difference of keys; or NO_DIRECTION. */
static inline int bond_sums_find(const struct bond_sums *sums, int64_t key)
{
    for (int direction = 0; direction < sums->directions; direction++)
        if (sums->key[direction] == key)
            return direction;
    return NO_DIRECTION;
}

#endif
