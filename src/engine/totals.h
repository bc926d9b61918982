/* Chooses among the ways to count walks: backtracking, the transfer matrix, the most compact walks
 * alone, and chain growth. */
#ifndef ENGINE_TOTALS_H
#define ENGINE_TOTALS_H

#include "engine/count/count.h"
#include "engine/run_options.h"

/* Counts all walks into an empty tally, by the quicker exact method, and refuses a hopeless size.
 * Only the transfer matrix goes past 63 bits. Returns as units_run. */
int totals_count(struct context *context, const struct symmetry *symmetry,
                 const struct engine_options *engine_options, enum count_detail detail,
                 struct tally *tally);

/* Counts the walks with the most contacts, and no others where that is proven. */
int totals_count_most_compact(struct context *context, const struct symmetry *symmetry,
                              const struct engine_options *engine_options,
                              struct compact_count *count);

/* Adds what the options ask for to the summary of a search, which took about so many seconds on one
 * core. If the summary is undecided, because the run is one shard, this only counts that shard's
 * walks. Returns as units_run. */
int totals_complete(struct context *context, const struct symmetry *symmetry,
                    const struct engine_options *engine_options, double search_seconds,
                    struct class_summary *summary);

#endif
