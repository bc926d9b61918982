/* What one step adds to the contacts or the level of a prefix, and how far those can range. */
#ifndef ENGINE_COUNT_STEP_SCORE_H
#define ENGINE_COUNT_STEP_SCORE_H

#include "lattice/board.h"

/* The contacts that a step from the end would make. */
static inline int contacts_after(const struct board *board, int step)
{
    /* A ring's last bond was counted as a contact when its last site was placed. */
    if (board->walk.length + 1 == board->closing)
        return -1;
    int touching = -1;
    for (int direction = 0; direction < board->directions; direction++)
        touching += board_look_twice(board, board->walk.length, step, direction) < BOARD_WALL;
    return touching;
}

/* Bounds on the level of any walk or prefix. */
static inline void bound_levels(const struct space *space, int64_t *least, int64_t *most)
{
    const struct energy *energy = space->energy;
    int64_t contacts = space_max_contacts(space), sites = space->steps + 1;
    *least = 0;
    *most = energy ? 0 : contacts;
    if (!energy)
        return;
    int32_t lowest_pair, highest_pair;
    energy_pair_range(energy, &lowest_pair, &highest_pair);
    const int64_t terms[] = {contacts * lowest_pair, contacts * highest_pair, sites * energy->bend,
                             sites * energy->surface};
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        if (terms[i] < 0)
            *least += terms[i];
        else
            *most += terms[i];
    }
}

#endif
