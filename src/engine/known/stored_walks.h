/* Tries the trapped walks of the table in the model at hand. Nothing is assumed of where they were
 * found, so they carry over to other walls, periods, origins, ensembles and moves exactly when they
 * are trapped there too. */
#ifndef ENGINE_KNOWN_STORED_WALKS_H
#define ENGINE_KNOWN_STORED_WALKS_H

#include "moves/set.h"

/* A length from `least` to `most` at which one is trapped under the model's built-in moves: the
 * least that was found, or 0. Where memory runs out, traps are missed. */
int stored_walks_first_trap(const struct model *model, int least, int most);

#endif
