/* Goes through a sequence of walks, announcing each to the user's moves well before its turn. That
 * is what lets a separate program work while ergosaw does. */
#ifndef MOVES_LOOKAHEAD_H
#define MOVES_LOOKAHEAD_H

#include "moves/set.h"

struct walk_sequence {
    size_t count;
    /* A walk by its number, valid until the next call of either function. */
    const struct walk *(*get)(void *data, size_t index);
    /* Must generate the moves of that walk. Any status but 0 stops the sequence. */
    int (*visit)(void *data, size_t index);
    void *data;
};

/* Visits the walks in order; `user` may be NULL. Unless it fails, it leaves no answer outstanding:
 * only then are the answers known to be in step. */
int lookahead_run(struct user_moves *user, const struct walk_sequence *sequence);

#endif
