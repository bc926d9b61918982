/* B11 and B22 on any lattice but the hypercubic one: one site, or two consecutive ones, whose outer
 * neighbours touch are cut out, and as many are put on another bond. */
#ifndef MOVES_TRANSPORT_H
#define MOVES_TRANSPORT_H

#include "moves/move.h"

int transport_generate(const struct view *view, int sites);

#endif
