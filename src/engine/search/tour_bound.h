/* A travelling-salesman lower bound on the steps that a prefix needs to meet its blockers.
 * blockers.h says what a blocker is; docs/pruning.md, "The tour bound", has the proof. */
#ifndef ENGINE_SEARCH_TOUR_BOUND_H
#define ENGINE_SEARCH_TOUR_BOUND_H

#include "lattice/packed_site.h"

#include <assert.h>

/* The blockers of one prefix, one in each SIMD lane. A blocker names two sites, which may be one
 * site twice. A ray also holds every site straight on from its second. */
struct blocker_set {
    struct packed_sites first, low, high; /* the first sites, and boxes round the others */
    simd_bytes early; /* how many of the walk's last sites come too late to meet the blocker */
    packed_site site[2][SIMD_LANES];
    uint8_t heading[SIMD_LANES]; /* of a ray */
    /* A bit a lane. */
    unsigned unmet;
    unsigned pairs; /* with more than one site; rays among them */
    unsigned rays;
    unsigned apart;     /* no two of these, while unmet, share a site */
    unsigned far_apart; /* no two of these, while unmet, even touch */
};

/* The last lane is no blocker. It holds w(0), where a ring must end. */
enum { ROOT_LANE = SIMD_LANES - 1 };

/* The distance from a box, or a site given twice, to the nearest site of each blocker. */
static inline __attribute__((always_inline)) simd_bytes
blocker_set_distance(const struct blocker_set *set, packed_site low, packed_site high, int dim)
{
    return simd_min(packed_sites_distance(&set->first, &set->first, low, high, dim),
                    packed_sites_distance(&set->low, &set->high, low, high, dim));
}

/* Fills a lane, without yet marking it unmet. `heading` is NO_DIRECTION but for a ray. */
static inline __attribute__((always_inline)) void blocker_set_write(struct blocker_set *set,
                                                                    int lane, packed_site first,
                                                                    packed_site second, int heading,
                                                                    int early, int dim)
{
    unsigned bit = 1U << lane;
    assert(!(set->unmet & bit));
    assert(heading == NO_DIRECTION || first != second);
    packed_site low = second, high = second;
    if (heading != NO_DIRECTION)
        packed_site_stretch(&low, &high, heading);
    simd_bytes distance = blocker_set_distance(set, first, first, dim);
    if (first != second)
        distance = simd_min(distance, blocker_set_distance(set, low, high, dim));
    bool shares = set->unmet & set->apart & simd_within(distance, simd_fill(0));
    bool touches = set->unmet & set->far_apart & simd_within(distance, simd_fill(1));
    set->apart = (set->apart & ~bit) | (shares ? 0 : bit);
    set->far_apart = (set->far_apart & ~bit) | (touches ? 0 : bit);
    set->pairs = (set->pairs & ~bit) | (first != second ? bit : 0);
    set->rays = (set->rays & ~bit) | (heading != NO_DIRECTION ? bit : 0);
    set->site[0][lane] = first;
    set->site[1][lane] = second;
    set->heading[lane] = (uint8_t)heading;
    set->early = simd_with_lane(set->early, simd_fill(early), lane);
    packed_sites_set(&set->first, lane, first, dim);
    packed_sites_set(&set->low, lane, low, dim);
    packed_sites_set(&set->high, lane, high, dim);
}

/* The lanes that can still be met in time, from a site at these distances with `left` steps. */
static inline unsigned blocker_set_in_reach(const struct blocker_set *set, simd_bytes distance,
                                            int left)
{
    return simd_within(simd_add(distance, set->early), simd_fill(left));
}

/* Which of a walk's last sites could be moved off a blocker, and so meet it only if they are held.
 */
struct loose_end {
    int sites;          /* 0; 1, by turning the end; or 2, by turning it and flipping its corner */
    bool quarter_turns; /* the end turns by 90 degrees only */
};

/* A bit for each step from `from`, the last site of the prefix on the board, that may begin a tour
 * through all the unmet blockers; so 0 if there is no tour. None of them may hold a site of the
 * prefix. */
unsigned tour_bound_steps(const struct blocker_set *set, const struct board *board,
                          packed_site from, struct loose_end loose_end);

#endif
