/* Compares two move sets walk by walk. Equal class counts say little: a set that lacks a few edits
 * is usually still ergodic. */
#ifndef ENGINE_ANALYSIS_MOVE_DIFF_H
#define ENGINE_ANALYSIS_MOVE_DIFF_H

#include "engine/classes.h"

/* A neighbour that one set gives and the other does not. */
struct lone_neighbour {
    struct walk walk;
    const char *move;
    int side; /* the set that gives it, 0 or 1 */
};

struct move_diff {
    bool decided, differ;
    int64_t walks;               /* all of them, if the sets do not differ */
    struct walk walk;            /* the least on which they do */
    struct lone_neighbour *lone; /* of that walk, in sort order */
    size_t count, capacity;
};

/* With a `modulo`, neighbours are compared as states, and the state of the walk itself is no
 * neighbour. Only the second set may have the user's moves. A comparison that finds no early
 * difference, and is hopeless, is refused unless the options force it. Free the diff whatever this
 * returns. */
int move_diff_find(struct context *context, const struct space *space, enum modulo modulo,
                   const struct move_set *sets, const struct engine_options *engine_options,
                   struct move_diff *diff);
void move_diff_free(struct move_diff *diff);

#endif
