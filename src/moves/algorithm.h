/* The named algorithms, as far as their moves go. */
#ifndef MOVES_ALGORITHM_H
#define MOVES_ALGORITHM_H

#include "moves/set.h"

struct algorithm {
    const char *name;
    enum ensemble ensemble; /* the default */
    const char *moves;
    const char *ring_moves; /* or NULL where it has none of its own */
};

/* The table; NULL past its end. */
const struct algorithm *algorithm_row(int row);

/* Finds a name in any letter case, suggesting the nearest for an unknown one. */
int algorithm_find(struct context *context, const char *name, const struct algorithm **algorithm);

/* On a lattice with triangles, B11 takes the place of B22. */
int algorithm_moves(const struct algorithm *algorithm, const struct space *space,
                    struct context *context, struct move_set *set);

#endif
