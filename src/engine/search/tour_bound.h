/* Whether the steps that a prefix has left can pay its blockers (see blockers.h). */
#ifndef ENGINE_SEARCH_TOUR_BOUND_H
#define ENGINE_SEARCH_TOUR_BOUND_H

#include "lattice/packed_site.h"

/* The blockers of one prefix, a lane each. A blocker is paid when the walk takes either of its two
 * sites, which may be one site twice; for a ray, also any site straight on from the second.
 * Forgetting a blocker, for want of a lane, only weakens the pruning. */
struct blocker_set {
    struct packed_sites first, low, high; /* the first sites, and boxes round the others */
    simd_bytes early;                     /* the last steps of the walk that come too late to pay */
    packed_site site[2][SIMD_LANES];
    uint8_t heading[SIMD_LANES]; /* of a ray */
    /* A bit a lane. */
    unsigned unmet;
    unsigned pairs; /* with more than one site */
    unsigned rays;
    unsigned apart;     /* that share no site, so that each costs a step of its own */
    unsigned far_apart; /* that do not even touch, so that each costs two */
};

/* On a ring, the last lane holds the root, where the walk must end. */
enum { ROOT_LANE = SIMD_LANES - 1 };

/* The distance from a box, or a site given twice, to the nearest site of each blocker. */
static inline simd_bytes blocker_set_distance(const struct blocker_set *set, packed_site low,
                                              packed_site high, int dim)
{
    return simd_min(packed_sites_distance(&set->first, &set->first, low, high, dim),
                    packed_sites_distance(&set->low, &set->high, low, high, dim));
}

/* A bit for each step from the tip of the walk on the board that may begin a tour through all the
 * blockers; so 0 if there is no tour. With `loose_end`, the last site pays only if it cannot turn.
 */
unsigned tour_bound_steps(const struct blocker_set *set, const struct board *board, packed_site tip,
                          bool loose_end);

#endif
