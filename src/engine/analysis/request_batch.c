#include "engine/analysis/request_batch.h"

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

int request_batch_run(struct request_batch *batch, struct user_moves *user,
                      int (*visit)(void *data, size_t index), void *data)
{
    int status = ERGOSAW_OK;
    for (size_t i = 0, announced = 0; i < batch->count && !status; i++) {
        for (announced = announced < i ? i : announced; user && announced < batch->count;
             announced++)
            if ((status = user->announce(user, &batch->walks[announced])))
                break;
        if (!status || status == VISIT_DONE)
            status = visit(data, i);
    }
    batch->count = 0;
    return status;
}
