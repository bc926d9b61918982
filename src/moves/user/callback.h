/* Moves from a function of the calling program. Its proposals go through the protocol's reader, so
 * they get the same checks as those of any other user's code. */
#ifndef MOVES_USER_CALLBACK_H
#define MOVES_USER_CALLBACK_H

#include "moves/user/protocol.h"

/* Set the first three members, and start the rest with zeros. */
struct callback {
    struct context *context;
    ergosaw_moves_fn *function;
    void *data;

    int dim, steps;
    int *coordinates;
    size_t capacity;
    struct text line;
    struct answer answer;
};

void callback_free(struct callback *callback);

/* Gets the answer about a walk, valid until the next one. A failure's message names the walk. */
int callback_ask(struct callback *callback, const struct walk *walk, int dim,
                 const struct answer **answer);

#endif
