/* Counts the walks of a space, by contacts and by level, without storing them. */
#ifndef ENGINE_COUNT_COUNT_H
#define ENGINE_COUNT_COUNT_H

#include "engine/core/tally.h"
#include "engine/distribute/units.h"

extern const struct unit_kind count_units, contact_units, level_units;

/* Bits. With the plain energy, the last two are the same. */
enum count_detail { COUNT_TOTAL = 0, COUNT_CONTACTS = 1, COUNT_LEVELS = 2, COUNT_EVERYTHING = 3 };

/* Adds the walks to an empty tally. Unless their contacts are counted, they all go to bin 0.
 * `sharing` may be NULL. Returns as units_run. */
int count_walks(struct context *context, const struct symmetry *symmetry,
                const struct sharing *sharing, enum count_detail detail, struct tally *tally);

/* Estimates the number of walks, and the time that counting them takes on one core. */
int count_estimate(struct context *context, const struct symmetry *symmetry,
                   enum count_detail detail, double *walks, double *seconds);

#endif
