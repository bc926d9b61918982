/* Laying chains of steps on a board, where they may be of any length and need not be walks. */
#ifndef ENGINE_HUNT_PLACEMENT_H
#define ENGINE_HUNT_PLACEMENT_H

#include "lattice/board.h"

/* Makes a board serve the walks or rings of `steps` steps: at most those that it was made for. */
void placement_set_length(struct board *board, int steps);

/* Sets the board's length to the chain's, and lays it. Returns false, with some prefix laid, if it
 * is no walk of the space. Its start must be normalized, and on the lattice. */
bool placement_try(struct board *board, const struct walk *chain);

/* Translates a chain as its ensemble requires: to the origin, or to a normalized start. */
void placement_anchor(const struct space *space, struct walk *chain);

/* Reads a chain from its other end. The result is not anchored. */
void placement_reverse(const struct lattice *lattice, struct walk *chain);

#endif
