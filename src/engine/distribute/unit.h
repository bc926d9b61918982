/* A unit of work is a canonical prefix, and its result is one line of text, the record. That line
 * is all that travels: to the total, to the journal, or between ranks. */
#ifndef ENGINE_DISTRIBUTE_UNIT_H
#define ENGINE_DISTRIBUTE_UNIT_H

#include "engine/enumerate/prefixes.h"
#include "moves/set.h"

/* In the order of the words of --pruning. */
enum pruning { PRUNING_FULL, PRUNING_DIRECT, PRUNING_NONE };

struct unit_result {
    struct text record; /* the same in every release; words with single spaces between */
    int64_t prefixes, minima, microseconds; /* what it took */
};

struct unit_work {
    const struct unit_kind *kind;
    struct context *context;
    const struct symmetry *symmetry;
    struct move_set moves;
    enum pruning pruning; /* for the search; it has no bearing on a record */
};

struct unit_kind {
    const char *name; /* in journals */
    const char *stage;
    void *(*open)(const struct unit_work *work); /* one thread's state; NULL without memory */
    int (*run)(void *worker, const struct walk *prefix, struct unit_result *result);
    void (*close)(void *worker);
};

/* Runs one unit on a thread's state, opening that first if it is NULL, and times it. */
int unit_run(const struct unit_work *work, void **worker, const struct walk *prefix,
             struct unit_result *result);

#endif
