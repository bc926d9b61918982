/* The graph engine's second half: turns the finished components of orbits into real classes. */
#ifndef ENGINE_GRAPH_ORBIT_CLASSES_H
#define ENGINE_GRAPH_ORBIT_CLASSES_H

#include "engine/core/class_summary.h"
#include "engine/graph/orbit_pass.h"
#include "engine/graph/stored_arcs.h"

/* Fills the summary from a finished union-find. `graph` supplies the context, the trie and the
 * union-find, and its `member` is the root of the giant component. `bytes` of memory are in use.
 * `arcs`, unless it is NULL, stands in for the moves. */
int orbit_classes_summarize(const struct orbit_pass *graph, const struct model *model,
                            const struct stored_arcs *arcs, double bytes,
                            struct class_summary *summary);

#endif
