/* The blockers of one prefix, sixteen abreast. blockers.h says what a blocker is. */
#ifndef ENGINE_SEARCH_BLOCKER_SET_H
#define ENGINE_SEARCH_BLOCKER_SET_H

#include "lattice/packed_site.h"

#include <assert.h>
#include <string.h>

/* One blocker in each SIMD lane. A blocker names two sites, which may be one site twice. A ray also
 * holds every site straight on from its second. */
struct blocker_set {
    struct packed_sites first, low, high; /* the first sites, and boxes round the others */
    simd_bytes early; /* how many of the walk's last sites come too late to meet the blocker */
    packed_site site[2][SIMD_LANES];
    uint8_t heading[SIMD_LANES]; /* of a ray */
    /* A bit a lane. */
    unsigned unmet;
    unsigned pairs; /* with more than one site; rays among them */
    unsigned rays;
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

/* In parts, since compilers copy the whole with an instruction that is slow to start. */
static inline void blocker_set_copy(struct blocker_set *copy, const struct blocker_set *set)
{
    copy->first = set->first;
    copy->low = set->low;
    copy->high = set->high;
    copy->early = set->early;
    memcpy(copy->site[0], set->site[0], sizeof set->site[0]);
    memcpy(copy->site[1], set->site[1], sizeof set->site[1]);
    memcpy(copy->heading, set->heading, sizeof set->heading);
    copy->unmet = set->unmet;
    copy->pairs = set->pairs;
    copy->rays = set->rays;
}

#endif
