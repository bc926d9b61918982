/* The search engine's unit of work: the classes whose least walk begins with one prefix.
 *
 * A minimum is a canonical walk from which no move leads to a lower walk. The least walk of a
 * component of orbits is one. */
#ifndef ENGINE_SEARCH_MINIMA_H
#define ENGINE_SEARCH_MINIMA_H

#include "engine/distribute/units.h"
#include "engine/search/blockers.h"

/* Blockers hold a coordinate in a byte. */
enum { SEARCH_MAX_STEPS = 120 };

extern const struct unit_kind search_units;

/* Passes on the minima in order, on the calling thread. For tests. */
int minima_each(const struct unit_work *work, enum pruning pruning,
                int (*visit)(void *data, const struct walk *minimum), void *data);

/* Estimates the time of all the units on one core, from a seeded sample of their prefixes. */
int minima_estimate(const struct unit_work *work, double *seconds);

#endif
