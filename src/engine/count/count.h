/* Counts the walks of a space, and their contacts, without storing them. */
#ifndef ENGINE_COUNT_COUNT_H
#define ENGINE_COUNT_COUNT_H

#include "engine/distribute/units.h"

extern const struct unit_kind count_units, contact_units;

/* Adds to `tally` the number of walks: at index 0, or with `contacts` at the index of each number
 * of contacts up to space_max_contacts. `sharing` may be NULL. Returns as units_run. */
int count_walks(struct context *context, const struct symmetry *symmetry,
                const struct sharing *sharing, bool contacts, int64_t *tally);

/* Estimates the number of walks, and the time that counting them takes on one core. */
int count_estimate(struct context *context, const struct symmetry *symmetry, bool contacts,
                   double *walks, double *seconds);

#endif
