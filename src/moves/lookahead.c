#include "moves/lookahead.h"

/* Announces the walks from number *next on, until enough are waiting. */
static int announce(struct user_moves *user, const struct walk_sequence *sequence, size_t *next)
{
    for (; *next < sequence->count; ++*next) {
        int status = user->announce(user, sequence->get(sequence->data, *next));
        if (status)
            return status == VISIT_DONE ? ERGOSAW_OK : status;
    }
    return ERGOSAW_OK;
}

int lookahead_run(struct user_moves *user, const struct walk_sequence *sequence)
{
    int status = ERGOSAW_OK;
    for (size_t index = 0, announced = 0; index < sequence->count && !status; index++) {
        if (announced < index)
            announced = index;
        if (user && user->announce)
            status = announce(user, sequence, &announced);
        if (!status)
            status = sequence->visit(sequence->data, index);
    }
    return status;
}
