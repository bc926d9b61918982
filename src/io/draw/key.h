/* The key under an SVG sheet: a sample and a name for each mark that its scenes have. */
#ifndef IO_DRAW_KEY_H
#define IO_DRAW_KEY_H

#include "io/draw/projection.h"

/* In pixels. */
double key_width(const struct scene *scenes, size_t count);

/* Draws it rightwards from a place. */
void key_draw(const struct scene *scenes, size_t count, struct place at, struct text *out);

#endif
