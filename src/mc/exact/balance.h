/* Detailed balance and stationarity of the intended distribution, decided without rounding. */
#ifndef MC_EXACT_BALANCE_H
#define MC_EXACT_BALANCE_H

#include "mc/exact/matrix.h"

struct balance {
    bool exact;          /* false if some probability was rounded, and RATIONAL_TOLERANCE decided */
    uint64_t unbalanced; /* unordered pairs of states whose two flows differ */
    uint32_t least[2];   /* the first such pair in the states' order, lower state first */
    bool stationary;     /* each state's inflow equals its outflow */
};

int balance_check(struct context *context, const struct matrix *matrix, struct balance *balance);

#endif
