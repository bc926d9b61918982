/* Pruning on any lattice, with or without periods. It uses only what needs no more than the
 * definitions of L0, L1 and BEE, and so drops no minimum:
 *
 * - A site to which L0 or BEE could go, lowering the walk, must be taken by the rest of the walk.
 * For BEE the last site will not do, as the move frees it.
 * - Each such site costs a step of its own, and must be within reach of the steps left.
 * - Under L1, the last step of a minimum is the lowest that is open.
 *
 * blockers.h prunes far better, but its proofs hold only on the hypercubic lattice without periods.
 */
#ifndef ENGINE_SEARCH_SITE_BLOCKERS_H
#define ENGINE_SEARCH_SITE_BLOCKERS_H

#include "moves/set.h"

/* Forgetting a site, for want of room, only weakens the pruning. */
enum { MAX_REQUIRED_SITES = 16 };

/* What is known of one prefix. Sites are wrapped. */
struct required_sites {
    struct point end;
    unsigned steps; /* by which the prefix may go on */
    int count;
    struct required_site {
        struct point place;
        int too_late; /* so many of the walk's last sites do not count */
    } site[MAX_REQUIRED_SITES];
};

struct site_blockers {
    unsigned lowering;
    struct required_sites *states; /* for each length of the prefix */
};

/* Without `prune`, every prefix passes. Returns false when memory runs out. Freeing a zeroed or
 * failed one is harmless. */
bool site_blockers_init(struct site_blockers *blockers, const struct model *model, bool prune);
void site_blockers_free(struct site_blockers *blockers);

/* Takes in the last step on the board, after those before it. Returns false if no minimum has this
 * prefix. */
bool site_blockers_advance(struct site_blockers *blockers, const struct board *board);

/* A bit for each next step that may lead to a minimum. */
static inline unsigned site_blockers_steps(const struct site_blockers *blockers,
                                           const struct board *board)
{
    return blockers->states[board->walk.length].steps;
}

#endif
