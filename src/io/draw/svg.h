/* Walks as figures for print. A figure is one <svg> element with no ids, styles or references, so
 * it can be a file of its own or stand in a page beside others. */
#ifndef IO_DRAW_SVG_H
#define IO_DRAW_SVG_H

#include "io/draw/picture.h"

/* Appends one picture, or a sheet of several at one scale, in Cartesian geometry.
 * `title`, which may be NULL, is for screen readers and is not drawn; `legend` adds a key to the
 * marks. Running out of memory breaks the text. */
void svg_draw(const struct picture *pictures, size_t count, const char *title, bool legend,
              struct text *out);

#endif
