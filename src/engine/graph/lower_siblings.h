/* Lower neighbours that can be read off the trie. The walks of one node of its last tier differ
 * only in their last few steps. If a flip or an end turn changes those of one into those of
 * another, the two are neighbours: both are walks, so the move is legal. No board is needed to see
 * that. */
#ifndef ENGINE_GRAPH_LOWER_SIBLINGS_H
#define ENGINE_GRAPH_LOWER_SIBLINGS_H

#include "engine/graph/rank_trie.h"
#include "moves/set.h"

/* For each way through the last tier, a bit for each lower way that one move makes of it. */
struct lower_siblings {
    uint64_t of[64];
};

void lower_siblings_init(struct lower_siblings *siblings, const struct rank_trie *trie,
                         const struct model *model);

#endif
