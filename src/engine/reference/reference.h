/* The reference engine: every walk in a Judy array, every move looked up, one thread, no symmetry.
 * It is the oracle for the other engines, and the one engine that assumes nothing of the moves. */
#ifndef ENGINE_REFERENCE_REFERENCE_H
#define ENGINE_REFERENCE_REFERENCE_H

#include "engine/core/class_summary.h"
#include "engine/enumerate/prefixes.h"
#include "engine/reference/partition.h"
#include "moves/set.h"

/* Fills a fresh summary and the partition. The symmetry and the estimated extent are those of the
 * model's space. Free the partition whatever this returns. */
int reference_partition(struct context *context, const struct model *model,
                        const struct symmetry *symmetry, const struct extent *extent,
                        struct class_summary *summary, struct partition *partition);

int reference_classes(struct context *context, const struct model *model,
                      const struct symmetry *symmetry, const struct extent *extent,
                      struct class_summary *summary);

#endif
