/* What the reference engine stores. */
#ifndef ENGINE_REFERENCE_PARTITION_H
#define ENGINE_REFERENCE_PARTITION_H

#include "engine/core/walk_set.h"
#include "moves/move.h"

/* Every walk of a space, in sort order, with its class. */
struct partition {
    struct walk_set walks;
    uint32_t *state; /* for each walk, the least walk of its state; NULL if each is its own */
    uint32_t *least; /* for each walk, the least walk of its class */
    bool *exits;     /* for each least walk, whether a move leaves its class; NULL if none does */
    uint32_t reference; /* the least walk of the reference class */
};

static inline uint32_t partition_state(const struct partition *partition, size_t walk)
{
    return partition->state ? partition->state[walk] : (uint32_t)walk;
}

void partition_free(struct partition *partition);

/* The failure for an edit whose result is not among the walks. */
int partition_refuse_edit(struct context *context, const struct edit *edit);

#endif
