/* Depth-first search for a travelling-salesman tour. The rest of the walk visits a site of every
 * blocker, in some order, and no leg is shorter than the distance between its ends. So where no
 * such tour fits the steps left, even ignoring the sites in the way, no walk does. Every doubt
 * counts as a tour found. */
#include "engine/search/tour_bound.h"

#include "engine/search/tour_legs.h"

#include <string.h>

enum {
    ALL_STEPS = (1 << MAX_DIRECTIONS) - 1,
    MAX_NODES = 20, /* of one search, after which it gives up */
    MAX_NODES_WITH_RAYS = 60,
    MEMO_SLOTS = 512, /* a direct-mapped table */
    DETOUR = 2,       /* the cost of a step that leads away from the next stop */
};

/* From this site no tour meets these blockers in `left` steps, even if its end need not be held. */
struct memo_entry {
    packed_site site;
    unsigned unmet;
    int left;
};

struct tour {
    const struct blocker_set *set;
    const struct board *board;
    int dim;
    unsigned root; /* the bit of ROOT_LANE on a ring, else 0 */
    struct loose_end loose_end;
    unsigned undecided; /* the steps to empty sites with which no tour found so far begins */
    int nodes_left;
    int spare; /* the steps left over by the last tour found */
    int stops;
    bool may_detour;  /* false if the lower bounds leave no room for one */
    int first_detour; /* what the first leg takes beyond the distance: 0 or DETOUR */
    packed_site stop[SIMD_LANES + 1]; /* the prefix's last site, then the sites visited */
    struct tour_legs legs;
    int ray_sites[SIMD_LANES];           /* worth trying, beyond a ray's second site */
    uint64_t memo_used[MEMO_SLOTS / 64]; /* a bit a slot */
    struct memo_entry memo[MEMO_SLOTS];
};

/* Whether a site can be in the walk before its last leg begins, by lying on an earlier one. */
static inline bool on_earlier_leg(const struct tour *tour, packed_site site)
{
    for (int i = 1; i < tour->stops - 1; i++)
        if (packed_site_distance(tour->stop[i - 1], site) +
                packed_site_distance(site, tour->stop[i]) <=
            packed_site_distance(tour->stop[i - 1], tour->stop[i]) +
                (i == 1 ? tour->first_detour : 0))
            return true;
    return false;
}

/* The directions across a step, a bit each. */
static inline unsigned across(int step)
{
    return ~(3U << (step & ~1));
}

/* Whether w(N), reached by `step` from `pivot`, may be unable to turn. */
static inline bool turns_can_be_blocked(const struct tour *tour, packed_site pivot, int step,
                                        unsigned back)
{
    unsigned turns = packed_site_exits(tour->board, pivot) &
                     (tour->loose_end.quarter_turns ? across(step) : ~(1U << step));
    for (; turns; turns &= turns - 1) {
        int direction = __builtin_ctz(turns);
        if (on_earlier_leg(tour, packed_site_step(pivot, direction)))
            continue;
        if (!(back >> direction & 1))
            return false;
        back = 0; /* the last leg comes from only one side */
    }
    return true;
}

/* Whether w(N-1), reached by `step` from `anchor`, may be unable to leave the blockers `met`. It
 * leaves in a direction if the end can turn that way, and the corner so made can flip. */
static inline bool flips_can_be_blocked(const struct tour *tour, packed_site anchor, int step,
                                        unsigned back, unsigned turns, unsigned met)
{
    const struct blocker_set *set = tour->set;
    /* A quarter turn cannot reverse the last step, which may point anywhere. */
    bool may_spare_one = tour->loose_end.quarter_turns;
    for (turns &= packed_site_exits(tour->board, anchor) & across(step); turns;
         turns &= turns - 1) {
        int direction = __builtin_ctz(turns);
        packed_site corner = packed_site_step(anchor, direction),
                    end = packed_site_step(corner, step);
        int lane = __builtin_ctz(met);
        if (end == set->site[0][lane] || end == set->site[1][lane] ||
            on_earlier_leg(tour, corner) || on_earlier_leg(tour, end))
            continue;
        if (back >> direction & 1)
            back = 0;
        else if (may_spare_one)
            may_spare_one = false;
        else
            return false;
    }
    return true;
}

/* For a complete tour with fewer steps to `spare` than there are loose sites: whether its last
 * stop, which meets the blockers `met` , may be held there. */
static bool end_can_be_held(const struct tour *tour, int spare, unsigned met)
{
    packed_site last = tour->stop[tour->stops - 1], before = tour->stop[tour->stops - 2];
    if (tour->stops == 2 && tour->first_detour)
        return true; /* that leg may arrive from any side */
    unsigned exits = packed_site_exits(tour->board, last);
    for (unsigned ways = packed_site_towards(last, before, tour->dim); ways; ways &= ways - 1) {
        int way = __builtin_ctz(ways), step = direction_opposite(way);
        packed_site from = packed_site_step(last, way);
        if (from != before && !(exits >> way & 1))
            continue;
        unsigned back = packed_site_towards(from, before, tour->dim);
        if (spare ? flips_can_be_blocked(tour, from, step, back, exits, met)
                  : turns_can_be_blocked(tour, from, step, back))
            return true;
    }
    return false;
}

static bool go_on(struct tour *tour, unsigned next, int left, unsigned unmet);

/* Whether some tour has this site, at these distances from the blockers, for its next stop. */
static inline bool go_to(struct tour *tour, packed_site site, const simd_bytes *distance, int left,
                         unsigned unmet)
{
    const struct blocker_set *set = tour->set;
    left -= packed_site_distance(tour->stop[tour->stops - 1], site);
    if (left < 0 || (unmet | tour->root) & ~blocker_set_in_reach(set, *distance, left))
        return false;
    unsigned met = unmet & simd_within(*distance, simd_fill(0));
    unmet &= ~met;
    unsigned next =
        unmet & simd_within(tour_legs_least_steps(&tour->legs, *distance, unmet), simd_fill(left));
    if (unmet && !next)
        return false;
    /* Each stop meets a blocker that those before it did not. */
    assert(tour->stops <= ROOT_LANE);

    tour->stop[tour->stops++] = site;
    tour->spare = left;
    bool possible = true;
    if (unmet)
        possible = go_on(tour, next, left, unmet);
    else if (left < tour->loose_end.sites)
        possible = end_can_be_held(tour, left, met);
    tour->stops--;
    return possible;
}

/* Offers each site of the blockers `next` as the next stop, until `try_stop` takes one. */
static inline __attribute__((always_inline)) bool
each_stop(struct tour *tour, unsigned next, int left, unsigned unmet,
          bool (*try_stop)(struct tour *tour, packed_site site, const simd_bytes *distance,
                           int left, unsigned unmet))
{
    const struct blocker_set *set = tour->set;
    for (unsigned rows = next | (next & set->pairs) << SIMD_LANES; rows; rows &= rows - 1) {
        int row = __builtin_ctz(rows);
        if (try_stop(tour, set->site[row / SIMD_LANES][row % SIMD_LANES],
                     &tour->legs.from_site[row], left, unmet))
            return true;
    }
    for (unsigned rays = next & set->rays; rays; rays &= rays - 1) {
        int lane = __builtin_ctz(rays);
        packed_site site = set->site[1][lane];
        for (int i = 0; i < tour->ray_sites[lane]; i++) {
            site = packed_site_step(site, set->heading[lane]);
            simd_bytes distance = blocker_set_distance(set, site, site, tour->dim);
            if (try_stop(tour, site, &distance, left, unmet))
                return true;
        }
    }
    return false;
}

/* Decides how far each ray is followed. Clamping a tour to the bounding box of its start and the
 * named sites never lengthens it. The box is taken one site larger, so that a first step towards
 * a stop still leads towards the clamped stop. */
static void measure_rays(struct tour *tour)
{
    const struct blocker_set *set = tour->set;
    for (unsigned rays = set->unmet & set->rays; rays; rays &= rays - 1) {
        int lane = __builtin_ctz(rays), axis = direction_axis(set->heading[lane]);
        int sign = direction_sign(set->heading[lane]);
        int furthest = sign * packed_site_coordinate(tour->stop[0], axis);
        for (unsigned rows = set->unmet | set->unmet << SIMD_LANES; rows; rows &= rows - 1) {
            int row = __builtin_ctz(rows);
            packed_site named = set->site[row / SIMD_LANES][row % SIMD_LANES];
            int x = sign * packed_site_coordinate(named, axis);
            furthest = x > furthest ? x : furthest;
        }
        int second = sign * packed_site_coordinate(set->site[1][lane], axis);
        tour->ray_sites[lane] = furthest + 1 - second;
    }
}

/* Fibonacci hashing. */
static inline unsigned memo_slot(packed_site site, unsigned unmet)
{
    uint64_t key = site + ((uint64_t)unmet << 8 * MAX_DIM) + unmet;
    return (unsigned)(key * 0x9e3779b97f4a7c15U >> 32) % MEMO_SLOTS;
}

/* Whether the tour so far can be completed, with one of the blockers `next` for its next stop. */
static bool go_on(struct tour *tour, unsigned next, int left, unsigned unmet)
{
    packed_site site = tour->stop[tour->stops - 1];
    unsigned slot = memo_slot(site, unmet);
    struct memo_entry *entry = &tour->memo[slot];
    uint64_t *used = &tour->memo_used[slot / 64], bit = (uint64_t)1 << slot % 64;
    if (*used & bit && entry->site == site && entry->unmet == unmet && left <= entry->left)
        return false;
    if (--tour->nodes_left < 0 || each_stop(tour, next, left, unmet, go_to))
        return true;
    /* A tour with too few steps to spare may have failed only because its end was not held, and
     * that depends on the earlier stops. A shorter one would have passed. */
    *entry = (struct memo_entry){site, unmet, left - tour->loose_end.sites};
    *used |= bit;
    return false;
}

/* Allows the steps towards a site if some tour stops there first. Returns true once every step
 * is allowed, as it is if such a tour has room for a detour. */
static inline bool try_first(struct tour *tour, packed_site site, const simd_bytes *distance,
                             int left, unsigned unmet)
{
    unsigned towards = packed_site_towards(tour->stop[0], site, tour->dim);
    if (towards & tour->undecided) {
        if (!go_to(tour, site, distance, left, unmet))
            return false;
        tour->undecided &= ~towards;
        if (!tour->undecided || tour->spare >= DETOUR + tour->loose_end.sites)
            return true;
    }
    if (!tour->may_detour)
        return false;
    tour->first_detour = DETOUR;
    bool anywhere = go_to(tour, site, distance, left - DETOUR, unmet);
    tour->first_detour = 0;
    return anywhere;
}

unsigned tour_bound_steps(const struct blocker_set *set, const struct board *board,
                          packed_site from, struct loose_end loose_end)
{
    if (!set->unmet)
        return ALL_STEPS;
    assert(!(set->unmet >> ROOT_LANE));
    assert(
        !(set->unmet & simd_within(blocker_set_distance(set, from, from, board->space.geometry.dim),
                                   simd_fill(0))));
    /* A ring has no end to turn, and clamping a ray takes no account of the root. */
    assert(board->closing < 0 || !(loose_end.sites || set->unmet & set->rays));
    struct tour tour; /* too large to clear for every prefix */
    tour.dim = board->space.geometry.dim;
    tour_legs_measure(&tour.legs, set, tour.dim);
    int left = board->space.steps - board->walk.length;
    simd_bytes least_steps = tour_legs_least_steps(
        &tour.legs, blocker_set_distance(set, from, from, tour.dim), set->unmet);
    unsigned next = set->unmet & simd_within(least_steps, simd_fill(left));
    if (!next)
        return 0;

    tour.set = set;
    tour.board = board;
    tour.root = (unsigned)(board->closing >= 0) << ROOT_LANE;
    tour.loose_end = loose_end;
    /* A clamped tour may be just one step shorter than the walk's own. */
    if (set->unmet & set->rays && loose_end.sites > 1)
        tour.loose_end.sites = 1;
    tour.nodes_left = set->unmet & set->rays ? MAX_NODES_WITH_RAYS : MAX_NODES;
    tour.stop[0] = from;
    tour.stops = 1;
    tour.first_detour = 0;
    tour.may_detour = next & simd_within(simd_add(least_steps, simd_fill(DETOUR)), simd_fill(left));
    memset(tour.memo_used, 0, sizeof tour.memo_used);
    measure_rays(&tour);
    unsigned exits = packed_site_exits(board, from);
    tour.undecided = exits;
    return each_stop(&tour, next, left, set->unmet, try_first) ? exits : exits & ~tour.undecided;
}
