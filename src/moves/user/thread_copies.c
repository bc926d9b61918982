#include "moves/user/thread_copies.h"

#include <stdlib.h>

int thread_copies_open(struct thread_copies *copies, struct context *context,
                       struct user_moves *moves)
{
    *copies = (struct thread_copies){context, calloc((size_t)moves->copies, sizeof *copies->each)};
    int status = copies->each ? ERGOSAW_OK : context_no_memory(context);
    for (int i = 0; i < moves->copies && !status; i++) {
        struct thread_copy *copy = &copies->each[copies->count++];
        context_init(&copy->context);
        copy->context.memory = context->memory / (uint64_t)moves->copies;
        status = moves->borrow_copy(moves, i, &copy->context, &copy->moves);
    }
    return status;
}

void thread_copies_pass_stop(struct thread_copies *copies)
{
    for (int i = 0; i < copies->count; i++) {
        struct context *own = &copies->each[i].context;
        atomic_store(&own->interrupted, atomic_load(&copies->context->interrupted));
        atomic_store(&own->expired, atomic_load(&copies->context->expired));
    }
}

int thread_copies_conclude(struct thread_copies *copies, int status)
{
    const struct thread_copy *end = copies->each + copies->count;
    for (const struct thread_copy *copy = copies->each; copy < end; copy++)
        if (copy->status == ERGOSAW_EINPUT)
            status = ERGOSAW_EINPUT;
    for (const struct thread_copy *copy = copies->each; status && copy < end; copy++)
        if (copy->status == status && copy->context.message[0])
            return context_fail(copies->context, status, "%s", copy->context.message);
    return status;
}

void thread_copies_close(struct thread_copies *copies)
{
    for (int i = 0; i < copies->count; i++) {
        if (copies->each[i].moves)
            copies->each[i].moves->close(copies->each[i].moves);
        context_destroy(&copies->each[i].context);
    }
    free(copies->each);
    *copies = (struct thread_copies){0};
}
