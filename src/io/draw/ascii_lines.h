/* A terminal drawing whose bonds are lines of - | / and \. */
#ifndef IO_DRAW_ASCII_LINES_H
#define IO_DRAW_ASCII_LINES_H

#include "io/draw/scene.h"

/* Whether such lines can show the scene clearly, which the other two functions need. */
bool ascii_lines_suit(const struct scene *scene);

void ascii_lines_draw(const struct scene *scene, struct text *out);
void ascii_lines_legend(const struct scene *scene, struct text *out);

#endif
