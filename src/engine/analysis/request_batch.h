/* Walks whose moves are about to be generated, in order. Knowing them ahead is what lets the user's
 * program work while ergosaw does. */
#ifndef ENGINE_ANALYSIS_REQUEST_BATCH_H
#define ENGINE_ANALYSIS_REQUEST_BATCH_H

#include "moves/set.h"

struct request_batch {
    struct walk *walks;
    uint8_t *steps;
    size_t count, capacity;
};

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool request_batch_init(struct request_batch *batch, size_t capacity, int steps);
void request_batch_free(struct request_batch *batch);

/* Announces the walks to the user's moves, if any, and calls `visit` for each, which must generate
 * them. It leaves the batch empty and, unless it fails, no answer outstanding: only then are the
 * answers known to be in step. */
int request_batch_run(struct request_batch *batch, struct user_moves *user,
                      int (*visit)(void *data, size_t index), void *data);

#endif
