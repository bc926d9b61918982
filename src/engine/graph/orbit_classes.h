/* The graph engine's second half: turns the finished components of orbits into real classes. */
#ifndef ENGINE_GRAPH_ORBIT_CLASSES_H
#define ENGINE_GRAPH_ORBIT_CLASSES_H

#include "engine/core/class_summary.h"
#include "engine/graph/orbit_pass.h"

/* `graph` names the context, the trie and the forest, and its `member` is the giant's root.
 * `bytes` are already in use. */
int orbit_classes_summarize(const struct orbit_pass *graph, const struct model *model, double bytes,
                            struct class_summary *summary);

#endif
