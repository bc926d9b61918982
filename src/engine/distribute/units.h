/* Runs the units of some work: the one mechanism behind threads, journals, shards and MPI. A
 * resumed, merged or distributed run adds up the very same records as a plain one, in whatever
 * order. */
#ifndef ENGINE_DISTRIBUTE_UNITS_H
#define ENGINE_DISTRIBUTE_UNITS_H

#include "engine/core/class_summary.h"
#include "engine/distribute/unit.h"

/* How the units are shared out. All zeros: do every one, here. */
struct sharing {
    struct journal *journal; /* finished units are taken from it, and added to it */
    struct cluster *cluster; /* other ranks take units too */
    int64_t shard, shards;   /* do only the units whose number leaves this remainder */
    bool merging;            /* do none */
    size_t wanted;           /* about how many units to cut, if not the usual number */
};

/* Adds a record to a total. Calls never overlap. ERGOSAW_EINPUT means a malformed record. */
typedef int units_absorb_fn(void *total, const char *record);

/* Absorbs each unit's record once. Returns ERGOSAW_OK only if every unit was absorbed; when
 * merging, ERGOSAW_ELIMIT names those that are missing. `sharing` and `effort` may be NULL. */
int units_run(const struct unit_work *work, const struct sharing *sharing, units_absorb_fn *absorb,
              void *total, struct effort *effort);

#endif
