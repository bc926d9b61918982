#include "engine/analysis/request_batch.h"

#include "moves/lookahead.h"

#include <stdlib.h>

bool request_batch_init(struct request_batch *batch, size_t capacity, int steps)
{
    *batch = (struct request_batch){.walks = calloc(capacity, sizeof *batch->walks),
                                    .steps = calloc(capacity, (size_t)steps + 1),
                                    .capacity = capacity};
    if (!batch->walks || !batch->steps)
        return false;
    for (size_t i = 0; i < capacity; i++)
        batch->walks[i] = (struct walk){.length = steps, .steps = batch->steps + i * (size_t)steps};
    return true;
}

void request_batch_free(struct request_batch *batch)
{
    free(batch->walks);
    free(batch->steps);
    *batch = (struct request_batch){0};
}

struct batch_run {
    const struct request_batch *batch;
    int (*visit)(void *data, size_t index);
    void *data;
};

static const struct walk *get_walk(void *data, size_t index)
{
    const struct batch_run *run = data;
    return &run->batch->walks[index];
}

static int visit_walk(void *data, size_t index)
{
    const struct batch_run *run = data;
    return run->visit(run->data, index);
}

int request_batch_run(struct request_batch *batch, struct user_moves *user,
                      int (*visit)(void *data, size_t index), void *data)
{
    struct batch_run run = {batch, visit, data};
    int status =
        lookahead_run(user, &(struct walk_sequence){batch->count, get_walk, visit_walk, &run});
    batch->count = 0;
    return status;
}
