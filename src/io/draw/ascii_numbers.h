/* A terminal drawing that suits any scene: layers of numbered sites, then lists of the contacts. */
#ifndef IO_DRAW_ASCII_NUMBERS_H
#define IO_DRAW_ASCII_NUMBERS_H

#include "io/draw/scene.h"

void ascii_numbers_draw(const struct scene *scene, struct text *out);
void ascii_numbers_legend(const struct scene *scene, struct text *out);

#endif
