/* Parallel tempering on a walk's openings, with a reward for contacts. It asks the model's own
 * moves about whole walks of one length and nothing else, so it suits any moves at all. */
#ifndef ENGINE_HUNT_TEMPERING_H
#define ENGINE_HUNT_TEMPERING_H

#include "engine/hunt/hunter.h"

/* Makes about so many evaluations at a length that was asked for, and submits the least mobile of
 * the walks that it meets. Returns as beam_search. */
int tempering_search(struct hunter *hunter, int steps, uint64_t evaluations);

/* Finds some walk of a length, if there is `any`, and scrambles it. `walk` has room for it. */
int tempering_random_walk(struct hunter *hunter, int steps, struct walk *walk, bool *any);

#endif
