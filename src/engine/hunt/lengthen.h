/* Long traps from short ones. A closed class often stays closed when some straight runs grow
 * together, and that is far easier to try than to find the long trap anew. */
#ifndef ENGINE_HUNT_LENGTHEN_H
#define ENGINE_HUNT_LENGTHEN_H

#include "engine/hunt/hunter.h"

/* Takes a walk that is shorter than any asked for, and whose class is closed under the team's
 * guide. Inserts steps at random while it stays so, and submits what reaches the least length that
 * was asked for. Returns as beam_search. */
int lengthen_trap(struct hunter *hunter, const struct walk *seed, size_t tries);

#endif
