/* Counts the work of one thread of a hunt, and tells it when to stop. */
#ifndef ENGINE_HUNT_METER_H
#define ENGINE_HUNT_METER_H

#include "base/context.h"
#include "moves/set.h"

/* What the meters of all threads share. An evaluation is one listing of the moves of one walk. */
struct meter_totals {
    uint64_t evaluation_limit;
    atomic_uint_least64_t evaluations;
    atomic_int longest_wanted; /* a trap of more steps would be no news */
};

struct meter {
    struct context *context;
    struct meter_totals *totals;
    bool may_poll; /* this is the thread that called the task */
    int length;    /* the least that the present work can still give a trap of */
    uint64_t evaluations, reported_evaluations;
    uint64_t work, next_check; /* in units of about one step of a walk read or written */
};

/* Adds the thread's latest evaluations to the totals. */
void meter_report(struct meter *meter);

/* Returns VISIT_DONE if the present work is no longer wanted, or the status of a limit. */
int meter_check(struct meter *meter);

/* Counts work, and checks when that is due. */
static inline int meter_spend(struct meter *meter, uint64_t work)
{
    meter->work += work;
    return meter->work < meter->next_check ? ERGOSAW_OK : meter_check(meter);
}

static inline int meter_count_evaluation(struct meter *meter, const struct move_set *moves,
                                         int steps)
{
    meter->evaluations++;
    /* The user's moves may be slow in a way that counting work does not see. */
    return moves->user ? meter_check(meter) : meter_spend(meter, (uint64_t)steps + 1);
}

#endif
