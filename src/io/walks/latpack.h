/* The moves of LatPack and the CPSP tools, as their library BIU 2.3 defines them for the square,
 * cubic and face-centred cubic lattices.
 *
 * An absolute move names a bond. A relative move names a bond in a frame that is carried along the
 * walk, and then turns the frame so that the first move of the alphabet lies along that bond. Check
 * values: the relative FRURU is ENUWS, and WWN is the relative FFL. */
#ifndef IO_WALKS_LATPACK_H
#define IO_WALKS_LATPACK_H

#include "io/text/span.h"
#include "lattice/walk.h"

bool latpack_has_lattice(const struct lattice *lattice);

/* The name of the absolute move in a direction, or NULL if there is none. */
const char *latpack_name(const struct lattice *lattice, int direction);

/* Takes a move off the front of a span, in any letter case; NO_DIRECTION if none is there. */
int latpack_read_move(const struct lattice *lattice, struct span *rest);

/* The relative move that would go back along the last bond. */
enum { LATPACK_BACK = 1 };

/* Turn the steps of a walk, which all have names, from relative moves into absolute ones and back.
 * The frame starts along +x in reading, and along the first step in writing. */
void latpack_to_absolute(const struct lattice *lattice, struct walk *walk);
void latpack_to_relative(const struct lattice *lattice, struct walk *walk);

#endif
