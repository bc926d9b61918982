#include "engine/search/blockers.h"

#include "base/system.h"

#include <stdlib.h>

/* The prefix whose last step is being accounted for. */
struct extension {
    const struct board *board;
    const uint8_t *steps;
    const struct prefix_state *states;
    struct prefix_state *now;
    int dim;
    int last, left; /* the index of that step, and the steps after it */
};

/* Fills a lane; `heading` is NO_DIRECTION unless the blocker is a ray. */
static inline void write_blocker(struct blocker_set *set, int lane, packed_site first,
                                 packed_site second, int heading, int early, int dim)
{
    unsigned bit = 1U << lane;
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
    set->early.lane[lane] = (uint8_t)early;
    packed_sites_set(&set->first, lane, first, dim);
    packed_sites_set(&set->low, lane, low, dim);
    packed_sites_set(&set->high, lane, high, dim);
}

bool blockers_init(struct blockers *blockers, const struct model *model, enum pruning pruning)
{
    unsigned lowering = pruning == PRUNING_NONE ? 0 : moves_lowering(&model->moves);
    *blockers = (struct blockers){
        .lowering = lowering,
        .passing_on = pruning == PRUNING_FULL && lowering & LOWERS_BY_FLIP,
        .loose_end = pruning == PRUNING_FULL && lowering & LOWERS_BY_END_TURN,
        .escapes = pruning == PRUNING_FULL && lowering & LOWERS_BY_REPTATION,
        .states = system_private_new((size_t)model->space.steps + 1, sizeof *blockers->states)};
    if (!blockers->states)
        return false;
    blockers->states[0] = (struct prefix_state){
        .tip = PACKED_SITE_START, .steps = ~0U, .falling_kink = -1, .first_bend = -1};
    write_blocker(&blockers->states[0].set, ROOT_LANE, PACKED_SITE_START, PACKED_SITE_START,
                  NO_DIRECTION, 0, MAX_DIM);
    return true;
}

void blockers_free(struct blockers *blockers)
{
    free(blockers->states);
    blockers->states = NULL;
}

/* Adds a blocker for two empty sites, unless one that is required already implies it. Returns false
 * if the blockers are then plainly too far or too many. */
static inline bool require_sites(const struct extension *extension, packed_site first,
                                 packed_site second, int early)
{
    struct blocker_set *set = &extension->now->set;
    int reach = extension->left - early;
    if (packed_site_distance(extension->now->tip, first) > reach &&
        packed_site_distance(extension->now->tip, second) > reach)
        return false;
    unsigned has_first = 0, has_second = 0;
    for (unsigned rest = set->unmet & ~set->rays; rest; rest &= rest - 1) {
        int lane = __builtin_ctz(rest);
        packed_site one = set->site[0][lane], other = set->site[1][lane];
        has_first |= (unsigned)((one == first) | (one == second)) << lane;
        has_second |= (unsigned)((other == first) | (other == second)) << lane;
    }
    int lane = __builtin_ctz(~(set->unmet | extension->now->met));
    unsigned implying = has_first & has_second, bit = 1U << lane;
    if (lane >= ROOT_LANE || (implying && set->early.lane[__builtin_ctz(implying)] >= early))
        return true;
    write_blocker(set, lane, first, second, NO_DIRECTION, early, extension->dim);
    set->unmet |= bit;
    return simd_mask_count(set->unmet & set->apart) <= extension->left;
}

/* Requires the blocking of an escape that goes straight on from `gate`: by `first`, which is the
 * gate or stands in for it, or by a site further on. A stand-in on the ray itself would block it.
 */
static void require_ray(const struct extension *extension, packed_site first, packed_site gate,
                        int heading, int early)
{
    struct blocker_set *set = &extension->now->set;
    int lane = __builtin_ctz(~(set->unmet | extension->now->met));
    if (lane >= ROOT_LANE || packed_site_ahead(gate, heading, first))
        return;
    write_blocker(set, lane, first, packed_site_step(gate, heading), heading, early,
                  extension->dim);
    set->unmet |= 1U << lane;
}

/* The same for some escape from the gate that is still open, trying `heading` first. */
static void require_open_ray(const struct extension *extension, packed_site first, packed_site gate,
                             int heading, int early)
{
    const struct board *board = extension->board;
    for (int tried = 0; tried < board->directions; tried++) {
        int way = (heading + tried) % board->directions;
        bool open = board->space.geometry.width[direction_axis(way)] == WIDTH_UNBOUNDED;
        for (int i = board->walk.length; open && i >= 0; i--)
            open = !packed_site_ahead(gate, way, extension->states[i].tip);
        if (open) {
            require_ray(extension, first, gate, way, early);
            return;
        }
    }
}

static packed_site gate_of(const struct blocker_set *set, int lane)
{
    return packed_site_step(set->site[1][lane], direction_opposite(set->heading[lane]));
}

/* BEE, many times over: if w(0) can get away, the walk can follow it out and become a rod. So a
 * walk that has a bend requires an escape through each neighbour of w(0); when one is blocked
 * further out, it requires another. */
static void require_escapes(const struct extension *extension)
{
    const struct blocker_set *set = &extension->now->set;
    for (unsigned met = extension->now->met & set->rays; met; met &= met - 1) {
        int lane = __builtin_ctz(met);
        if (set->site[0][lane] != extension->now->tip)
            require_open_ray(extension, set->site[0][lane], gate_of(set, lane), 0,
                             set->early.lane[lane]);
    }
    for (int step = 0;
         extension->now->first_bend == extension->last && step < extension->board->directions;
         step++)
        if (board_look(extension->board, 0, step) == BOARD_EMPTY)
            require_open_ray(extension, packed_site_step(PACKED_SITE_START, step),
                             packed_site_step(PACKED_SITE_START, step), step, 1);
}

/* Requires the blocking of a kink between two sites, by a move that first frees the two sites from
 * `gone`. Nothing can block a kink that would take just those two. */
static inline bool require_kink(const struct extension *extension, int from, int to, int direction,
                                int gone, int early)
{
    int first = board_look(extension->board, from, direction);
    int second = board_look(extension->board, to, direction);
    if (!view_vacant(first, gone, 2) || !view_vacant(second, gone, 2))
        return true;
    if (first != BOARD_EMPTY && second != BOARD_EMPTY)
        return false;
    return require_sites(
        extension,
        packed_site_step(extension->states[first == BOARD_EMPTY ? from : to].tip, direction),
        packed_site_step(extension->states[second == BOARD_EMPTY ? to : from].tip, direction),
        early);
}

/* The same for each kink on bond j in a direction below `limit`. */
static inline bool require_bond(const struct extension *extension, int j, int limit, int gone,
                                int early)
{
    for (int direction = 0; direction < limit; direction++)
        if (direction_perpendicular(direction, extension->steps[j]) &&
            !require_kink(extension, j, j + 1, direction, gone, early))
            return false;
    return true;
}

/* L0: a corner whose second step is the lower requires the site that it would flip to. Any other
 * corner requires it in the place of each blocker that it has met. */
static inline bool require_flip(const struct extension *extension, bool passing_on)
{
    const struct prefix_state *corner = extension->now - 1;
    int step = extension->steps[extension->last];
    if (board_look(extension->board, extension->last - 1, step) != BOARD_EMPTY)
        return true;
    packed_site opposite = packed_site_step(corner[-1].tip, step);
    if (step < extension->steps[extension->last - 1])
        return require_sites(extension, opposite, opposite, 0);
    for (unsigned met = passing_on ? corner->met : 0; met; met &= met - 1) {
        int lane = __builtin_ctz(met);
        if (corner->set.rays >> lane & 1) {
            if (corner->set.site[0][lane] == corner->tip)
                require_open_ray(extension, opposite, gate_of(&corner->set, lane),
                                 corner->set.heading[lane], 0);
            continue;
        }
        packed_site other = corner->set.site[corner->set.site[0][lane] == corner->tip][lane];
        /* Two sites in a row cannot both be flipped, so together they meet it for good. */
        if (other != extension->now->tip &&
            !require_sites(extension, opposite, other == corner->tip ? opposite : other, 0))
            return false;
    }
    return true;
}

/* L00 and B22, for the kink that the last step completes. Turning it lowers the walk if its first
 * step falls; so does carrying it to an earlier bond, in a direction below that bond's. */
static inline bool require_for_kink(const struct extension *extension, unsigned lowering)
{
    int kink = extension->last - 2, leg = extension->steps[kink], bond = extension->steps[kink + 1];
    for (int direction = 0; lowering & LOWERS_BY_CRANK && direction < leg; direction++)
        if (direction_perpendicular(direction, bond) &&
            !require_kink(extension, kink, kink + 3, direction, kink + 1, 0))
            return false;
    if (!(lowering & LOWERS_BY_TRANSPORT))
        return true;
    for (int j = 0; j < kink; j++)
        if (!require_bond(extension, j, extension->steps[j], kink + 1, 0))
            return false;
    if (bond < leg)
        extension->now->falling_kink = kink;
    return true;
}

/* BEE, putting a step before the walk: that lowers it if the first site falls, or stays and the
 * steps fall. Putting the first step there once more does so if the first bend is to a higher
 * step. The last site goes first, so it cannot block. */
static bool require_reptation(const struct extension *extension)
{
    const struct board *board = extension->board;
    int first = extension->steps[0];
    bool bends = extension->now->first_bend == extension->last;
    for (int step = 0; (bends || extension->last == 0) && step < board->directions; step++) {
        bool confined = board->space.geometry.width[direction_axis(step)] != WIDTH_UNBOUNDED;
        bool lowers = confined        ? extension->last == 0 && direction_sign(step) > 0
                      : step != first ? extension->last == 0 && step < first
                                      : bends && extension->steps[extension->last] > first;
        packed_site behind = packed_site_step(PACKED_SITE_START, direction_opposite(step));
        if (lowers && board_look(board, 0, direction_opposite(step)) == BOARD_EMPTY &&
            !require_sites(extension, behind, behind, 1))
            return false;
    }
    return true;
}

bool blockers_advance(struct blockers *blockers, const struct board *board)
{
    int length = board->walk.length, last = length - 1, left = board->space.steps - length;
    if (left == 0)
        return true;
    struct prefix_state *now = &blockers->states[length];
    const struct extension extension = {
        board, board->walk.steps, blockers->states, now, board->space.geometry.dim, last, left};
    int step = extension.steps[last];
    unsigned lowering = blockers->lowering;
    *now = now[-1];
    now->tip = packed_site_step(now->tip, step);
    if (now->first_bend < 0 && step != extension.steps[0])
        now->first_bend = last;

    struct blocker_set *set = &now->set;
    simd_bytes distance = blocker_set_distance(set, now->tip, now->tip, extension.dim);
    if (set->unmet & ~simd_within(simd_add(distance, set->early), simd_fill(left)))
        return false;
    now->met = set->unmet & simd_within(distance, simd_fill(0));
    set->unmet &= ~now->met;

    if (lowering & LOWERS_BY_FLIP && last > 0 && !require_flip(&extension, blockers->passing_on))
        return false;
    /* Once a kink's cutting lowers the walk, it may go to any later bond, in any direction. */
    if (now->falling_kink >= 0 &&
        !require_bond(&extension, last, board->directions, now->falling_kink + 1, 0))
        return false;
    if (last >= 2 && step == direction_opposite(extension.steps[last - 2]) &&
        !require_for_kink(&extension, lowering))
        return false;
    /* BKE always has a kink to give: the last two steps, whose sites therefore cannot block. */
    if (lowering & LOWERS_BY_KINK_END && left >= 2 &&
        !require_bond(&extension, last, step, BOARD_EMPTY, 2))
        return false;
    if (lowering & LOWERS_BY_REPTATION && !require_reptation(&extension))
        return false;
    if (blockers->escapes)
        require_escapes(&extension);
    now->steps = tour_bound_steps(set, board, now->tip, blockers->loose_end);
    return now->steps != 0;
}
