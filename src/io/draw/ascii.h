/* A walk drawn in the terminal. It is plain ASCII, so that a character is a column in any locale
 * and drawings can be set side by side. */
#ifndef IO_DRAW_ASCII_H
#define IO_DRAW_ASCII_H

#include "lattice/walk.h"

/* Appends a valid walk or ring as lines, each ending in '\n' and none in a blank. A plane walk is
 * seen from above; a 3D walk obliquely, with a gap where a strand passes behind another; one that
 * is too deep for that, or has more dimensions, layer by layer. A drawing too large for any
 * terminal becomes one line that says so. Running out of memory breaks the text. */
void ascii_draw(const struct walk *walk, const struct geometry *geometry, struct text *out);

/* Appends a line or two that explain the symbols in that drawing. */
void ascii_legend(const struct walk *walk, const struct geometry *geometry, struct text *out);

#endif
