/* The arcs between orbits, for the user's moves where they are assumed to respect the symmetries.
 * The moves are asked once about each canonical walk, on the calling thread. */
#ifndef ENGINE_GRAPH_STORED_ARCS_H
#define ENGINE_GRAPH_STORED_ARCS_H

#include "engine/graph/rank_trie.h"
#include "engine/graph/union_find.h"
#include "moves/set.h"

/* The arcs from orbit u are those from offsets[u] up to offsets[u + 1]. Start with {0}. */
struct stored_arcs {
    uint64_t *offsets;
    uint32_t *targets;
    uint16_t *labels;
    size_t count, target_capacity, label_capacity;
};

static inline struct link stored_arc(const struct stored_arcs *arcs, uint64_t index)
{
    return (struct link){arcs->targets[index], arcs->labels[index]};
}

/* `bytes` of memory are in use, and the arcs' own are added. Returns ONE_WAY_ARC, with a message
 * that names one, unless each arc has its reverse. Free the arcs whatever this returns. */
int stored_arcs_collect(struct context *context, const struct model *model,
                        const struct rank_trie *trie, double *bytes, struct stored_arcs *arcs);
void stored_arcs_free(struct stored_arcs *arcs);

#endif
