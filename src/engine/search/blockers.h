/* Blockers: what the rest of a walk must do if the walk is to be the least of its class.
 *
 * Some moves would lower a walk whatever follows its prefix, unless a later site gets in their
 * way. Each leaves a blocker: the one or two sites that the move needs, of which the walk must take
 * one. These direct blockers never drop a minimum.
 *
 * A site that is in the way only counts if it stays there. A later corner can be flipped out of the
 * way, and the end can be turned, and neither touches the earlier step that decides the order. So
 * a corner that pays a blocker passes it on to the site that it would flip to, and the end pays
 * only if it is held. Likewise reptation can lead a whole walk out through any gap beside w(0).
 * These deeper blockers also drop minima, but only ones that have a lower walk in their class.
 * docs/engines.md has the argument in full. */
#ifndef ENGINE_SEARCH_BLOCKERS_H
#define ENGINE_SEARCH_BLOCKERS_H

#include "engine/search/tour_bound.h"
#include "moves/set.h"

enum pruning { PRUNING_FULL, PRUNING_DIRECT, PRUNING_NONE };

/* What is known of one prefix. */
struct prefix_state {
    struct blocker_set set;
    packed_site tip;
    unsigned met;   /* the lanes that the tip has just paid, which keep their sites one step more */
    unsigned steps; /* by which the prefix may go on */
    int first_bend; /* the index of the first step that differs from step 0, or -1 */
    int falling_kink; /* the index of a kink whose cutting lowers the walk, or -1 */
};

struct blockers {
    unsigned lowering;
    bool passing_on, loose_end, escapes;
    struct prefix_state *states; /* for each length of the prefix */
};

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool blockers_init(struct blockers *blockers, const struct model *model, enum pruning pruning);
void blockers_free(struct blockers *blockers);

/* Accounts for the last step on the board; the shorter prefixes must have been accounted for.
 * Returns false if the blockers cannot be met. */
bool blockers_advance(struct blockers *blockers, const struct board *board);

/* A bit for each next step that the blockers allow. */
static inline unsigned blockers_steps(const struct blockers *blockers, const struct board *board)
{
    return blockers->states[board->walk.length].steps;
}

#endif
