/* Detailed balance and stationarity of the intended distribution, decided without rounding wherever
 * the probabilities allow that. */
#ifndef MC_EXACT_BALANCE_H
#define MC_EXACT_BALANCE_H

#include "mc/exact/matrix.h"

/* Probabilities that hold their own acceptance test are decimals in the place of exponentials. Two
 * flows are then equal within this relative distance, which allows for single precision. */
#define OWN_ACCEPTANCE_TOLERANCE 1e-6

struct balance {
    bool exact;       /* false if some probability was rounded, and `tolerance` decided */
    double tolerance; /* relative; 0 if exact */
    double forgiven;  /* the most by which flows differed that OWN_ACCEPTANCE_TOLERANCE let pass */
    uint64_t unbalanced; /* unordered pairs of states whose two flows differ */
    uint32_t least[2];   /* the first such pair in the states' order, lower state first */
    bool stationary;     /* each state's inflow equals its outflow */
};

int balance_check(struct context *context, const struct matrix *matrix, struct balance *balance);

#endif
