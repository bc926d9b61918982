/* The user's own moves as a member of a move set. */
#ifndef MOVES_USER_USER_MOVES_H
#define MOVES_USER_USER_MOVES_H

#include "moves/set.h"
#include "moves/user/user_session.h"

/* Starts the user's code, which then serves any number of spaces, one after another. On failure
 * *moves is NULL. */
int user_moves_start(struct context *context, const struct user_code *code,
                     struct user_moves **moves);

#endif
