/* Moves from a function of the calling program. Its proposals are written as a plug-in's are, so
 * they get the same checks as those of any other user's code. */
#ifndef MOVES_USER_CALLBACK_H
#define MOVES_USER_CALLBACK_H

#include "moves/user/protocol.h"
#include "moves/user/user_code.h"

/* Start with {0}. */
struct callback {
    struct laid_walk given;
    struct text line; /* the last answer */
};

void callback_free(struct callback *callback);

/* Gets the answer about a walk that starts on a true site. */
int callback_ask(struct callback *callback, struct context *context, const struct user_code *code,
                 const struct bond_table *bonds, const struct walk *walk);

#endif
