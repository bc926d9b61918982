/* Classes under moves that are not known to be reversible. Union-find would call a one-way graph
 * connected, so here every arc is stored, its reverse is looked for, and the classes are the
 * strongly connected components. */
#ifndef ENGINE_REFERENCE_SCC_PARTITION_H
#define ENGINE_REFERENCE_SCC_PARTITION_H

#include "engine/core/class_summary.h"
#include "engine/reference/partition.h"
#include "moves/neighbours.h"

/* Refuses at once what cannot fit even with few arcs; `each` is the bytes a walk without them. */
int scc_partition_afford(struct context *context, double walks, double each);

/* Fills the partition's `least` and `exits`, and the summary's one-way arcs. */
int scc_partition(struct context *context, struct neighbours *neighbours,
                  struct partition *partition, struct class_summary *summary);

#endif
