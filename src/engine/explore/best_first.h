/* Best-first search towards the rod, fewest bends first. Random descents help where it is slow.
 *
 * A long walk has too many neighbours to store, so it is expanded in parts (partial expansion).
 * Each time it comes off the queue, it adds a batch of the neighbours with the fewest bends, and
 * goes back on the queue under the bends of those that are left. Every walk stays queued until it
 * is fully expanded, so the search is complete. */
#ifndef ENGINE_EXPLORE_BEST_FIRST_H
#define ENGINE_EXPLORE_BEST_FIRST_H

#include "engine/explore/random_descent.h"

/* Up to this length a walk has few enough neighbours to enter them all at once. */
enum { SHORT_WALK = 64 };

/* A walk that waits to enter its neighbours of least..bends bends, from its edit number `skip`. */
struct queue_item {
    int16_t bends, least;
    float tie;
    uint32_t walk, skip;
};

struct best_first {
    struct sink sink;
    struct search_tree *tree;
    struct heuristic_table table;
    struct random_descent descent;
    struct queue_item *queue; /* a binary heap */
    size_t waiting, capacity;
    size_t queued; /* the walks of the search tree that have had a place in the queue */
    struct queue_item best;
    uint64_t queue_work, descent_work;
    uint64_t barren; /* the tries since a descent last found a new walk */

    struct queue_item serving;
    uint32_t edits, batch;
    int next_bends;
};

/* `target` is the goal if that is not the rod, or NULL. Returns false when memory runs out.
 * Freeing a zeroed or failed one is harmless. */
bool best_first_init(struct best_first *best_first, struct search_tree *tree,
                     const struct walk *target);
void best_first_free(struct best_first *best_first);

/* Does a little work on a search tree that is not closed. Returns as search_tree_add. */
int best_first_step(struct best_first *best_first);

#endif
