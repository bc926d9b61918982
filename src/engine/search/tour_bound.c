/* The rest of the walk visits a site of every blocker, in some order, and no leg is shorter than
 * the distance between its ends. So a small travelling-salesman search, which ignores the sites in
 * the way, bounds it from below. A search that runs long gives the prefix the benefit of the doubt.
 */
#include "engine/search/tour_bound.h"

#include <string.h>

enum {
    ALL_STEPS = (1 << MAX_DIRECTIONS) - 1,
    PATIENCE = 300,
    FAR_ROW = ROOT_LANE,
    DEAD_ENDS = 512
};

/* From this site, these blockers cannot be met in this many steps. */
struct dead_end {
    packed_site site;
    unsigned unmet;
    int left;
};

struct tour {
    const struct blocker_set *set;
    const struct board *board;
    int dim;
    unsigned watched; /* the root's lane, on a ring */
    bool loose_end;
    unsigned steps; /* the first steps of the routes found */
    int patience;
    int spare; /* the steps left over by the last tour found */
    int stops;
    packed_site stop[SIMD_LANES + 1]; /* the tip, then the sites visited */
    /* From each site of each blocker, worked out when first needed. */
    unsigned known;
    simd_bytes distance[2 * SIMD_LANES];
    int ray_sites[SIMD_LANES]; /* worth trying, beyond a ray's second site */
    uint64_t dead_ends_used[DEAD_ENDS / 64];
    struct dead_end dead_ends[DEAD_ENDS];
};

/* Whether a site lies on some shortest way along the tour. */
static bool on_the_way(const struct tour *tour, packed_site site)
{
    for (int i = 1; i < tour->stops; i++) {
        packed_site from = tour->stop[i - 1], to = tour->stop[i];
        if (packed_site_distance(from, site) + packed_site_distance(site, to) ==
            packed_site_distance(from, to))
            return true;
    }
    return false;
}

/* For a tour that takes every step left: whether its end can be unable to turn. Then each
 * neighbour of the last site but one is taken already, or lies on the way. */
static bool end_can_be_held(const struct tour *tour)
{
    packed_site end = tour->stop[tour->stops - 1], before = tour->stop[tour->stops - 2];
    for (unsigned ways = packed_site_towards(end, before, tour->dim); ways; ways &= ways - 1) {
        packed_site pivot = packed_site_step(end, __builtin_ctz(ways));
        bool held = pivot == tour->stop[0] || packed_site_look(tour->board, pivot) == BOARD_EMPTY;
        for (int direction = 0; held && direction < 2 * tour->dim; direction++) {
            packed_site exit = packed_site_step(pivot, direction);
            held = packed_site_look(tour->board, exit) != BOARD_EMPTY || on_the_way(tour, exit);
        }
        if (held)
            return true;
    }
    return false;
}

/* Whether the steps left suffice to reach one of the blockers that lie apart, and then the others.
 */
static inline bool spread_fits(const struct blocker_set *set, unsigned unmet, simd_bytes distance,
                               int left)
{
    unsigned apart = unmet & set->apart, far_apart = unmet & set->far_apart;
    int spare = left + 1 - simd_mask_count(apart),
        far_spare = left + 2 - 2 * simd_mask_count(far_apart);
    return spare > 0 && far_spare > 0 &&
           (!apart || apart & simd_within(distance, simd_fill(spare))) &&
           (!far_apart || far_apart & simd_within(distance, simd_fill(far_spare)));
}

static bool go_on(struct tour *tour, int left, unsigned unmet);

/* Whether a tour can go next to a site. Its row is lane + LANES * which for a blocker's own two
 * sites, and FAR_ROW for those further along a ray. */
static inline bool go_to(struct tour *tour, packed_site site, int row, int left, unsigned unmet)
{
    const struct blocker_set *set = tour->set;
    left -= packed_site_distance(tour->stop[tour->stops - 1], site);
    if (left < 0)
        return false;
    if (!(tour->known >> row & 1) || row == FAR_ROW) {
        tour->distance[row] = blocker_set_distance(set, site, site, tour->dim);
        tour->known |= 1U << row;
    }
    simd_bytes distance = tour->distance[row];
    if ((unmet | tour->watched) & ~simd_within(simd_add(distance, set->early), simd_fill(left)))
        return false;
    unmet &= ~simd_within(distance, simd_fill(0));
    if (!spread_fits(set, unmet, distance, left))
        return false;
    tour->stop[tour->stops++] = site;
    tour->spare = left;
    bool possible =
        unmet ? go_on(tour, left, unmet) : left > 0 || !tour->loose_end || end_can_be_held(tour);
    tour->stops--;
    return possible;
}

/* Offers each site of each unmet blocker as the next stop, until `try_stop` takes one. */
static inline __attribute__((always_inline)) bool
each_stop(struct tour *tour, int left, unsigned unmet,
          bool (*try_stop)(struct tour *tour, packed_site site, int row, int left, unsigned unmet))
{
    const struct blocker_set *set = tour->set;
    for (unsigned rows = unmet | (unmet & set->pairs) << SIMD_LANES; rows; rows &= rows - 1) {
        int row = __builtin_ctz(rows);
        if (try_stop(tour, set->site[row / SIMD_LANES][row % SIMD_LANES], row, left, unmet))
            return true;
    }
    for (unsigned rays = unmet & set->rays; rays; rays &= rays - 1) {
        int lane = __builtin_ctz(rays);
        packed_site site = set->site[1][lane];
        for (int i = 0; i < tour->ray_sites[lane]; i++) {
            site = packed_site_step(site, set->heading[lane]);
            if (try_stop(tour, site, FAR_ROW, left, unmet))
                return true;
        }
    }
    return false;
}

/* Pulling a tour back into the box round the tip and the blockers never lengthens it. So a ray only
 * matters that far, and one site more, towards which a first step might lead. */
static void measure_rays(struct tour *tour)
{
    const struct blocker_set *set = tour->set;
    for (unsigned rays = set->unmet & set->rays; rays; rays &= rays - 1) {
        int lane = __builtin_ctz(rays), axis = direction_axis(set->heading[lane]);
        int sign = direction_sign(set->heading[lane]);
        int furthest = sign * packed_site_coordinate(tour->stop[0], axis);
        for (unsigned rows = set->unmet | set->unmet << SIMD_LANES; rows; rows &= rows - 1) {
            int row = __builtin_ctz(rows),
                x = sign *
                    packed_site_coordinate(set->site[row / SIMD_LANES][row % SIMD_LANES], axis);
            furthest = x > furthest ? x : furthest;
        }
        tour->ray_sites[lane] =
            furthest + 1 - sign * packed_site_coordinate(set->site[1][lane], axis);
    }
}

static bool go_on(struct tour *tour, int left, unsigned unmet)
{
    packed_site site = tour->stop[tour->stops - 1];
    unsigned slot =
        (unsigned)((site + ((packed_site)unmet << 48) + unmet) * 0x9e3779b97f4a7c15U >> 32) %
        DEAD_ENDS;
    struct dead_end *known = &tour->dead_ends[slot];
    uint64_t *word = &tour->dead_ends_used[slot / 64], bit = (uint64_t)1 << slot % 64;
    if (*word & bit && known->site == site && known->unmet == unmet && left <= known->left)
        return false;
    if (--tour->patience < 0 || each_stop(tour, left, unmet, go_to))
        return true;
    /* Whether an end is held depends on the way taken so far; having too few steps does not. */
    *known = (struct dead_end){site, unmet, left - tour->loose_end};
    *word |= bit;
    return false;
}

/* With two steps to spare the walk may go anywhere, and this returns true; with fewer, it may only
 * go towards a first stop. */
static inline bool try_first(struct tour *tour, packed_site site, int row, int left, unsigned unmet)
{
    if (!go_to(tour, site, row, left, unmet))
        return false;
    tour->steps |= packed_site_towards(tour->stop[0], site, tour->dim);
    bool loose_end = tour->loose_end;
    tour->loose_end = false;
    bool anywhere = tour->spare >= 2 || go_to(tour, site, row, left - 2, unmet);
    tour->loose_end = loose_end;
    return anywhere;
}

unsigned tour_bound_steps(const struct blocker_set *set, const struct board *board, packed_site tip,
                          bool loose_end)
{
    if (!set->unmet)
        return ALL_STEPS;
    struct tour tour; /* too large to clear for every prefix */
    tour.set = set;
    tour.board = board;
    tour.dim = board->space.geometry.dim;
    tour.watched = (unsigned)(board->closing >= 0) << ROOT_LANE;
    tour.loose_end = loose_end;
    tour.patience = PATIENCE;
    tour.steps = 0;
    tour.stop[0] = tip;
    tour.stops = 1;
    tour.known = 0;
    memset(tour.dead_ends_used, 0, sizeof tour.dead_ends_used);
    measure_rays(&tour);
    int left = board->space.steps - board->walk.length;
    return each_stop(&tour, left, set->unmet, try_first) ? ALL_STEPS : tour.steps;
}
