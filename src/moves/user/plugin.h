/* The process in which a plug-in runs. It turns the plug-in into a program that speaks the line
 * protocol, so that one set of checks serves every kind of user's code. */
#ifndef MOVES_USER_PLUGIN_H
#define MOVES_USER_PLUGIN_H

#include "moves/user/user_code.h"

struct plugin_launch {
    const struct user_code *code;
    int copy;
    /* Shared with the parent: the requests that have been begun. Answers are written many at a
     * time, so this is what lays a crash or a hang to the right walk. */
    volatile uint64_t *begun;
};

/* The body of a child, given a plugin_launch. Greets, and answers requests until they end. */
int plugin_serve(const void *launch);

#endif
