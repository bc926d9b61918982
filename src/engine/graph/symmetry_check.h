/* Spot checks of the assumption that the user's moves commute with the symmetries of the space. */
#ifndef ENGINE_GRAPH_SYMMETRY_CHECK_H
#define ENGINE_GRAPH_SYMMETRY_CHECK_H

#include "engine/graph/rank_trie.h"
#include "moves/set.h"

/* Compares the neighbours of images of walks with the images of their neighbours: for every walk
 * and element if those are few, and else for a seeded sample. A difference is bad input, and its
 * message names the walk and the symmetry. */
int symmetry_check(struct context *context, const struct model *model,
                   const struct rank_trie *trie);

#endif
