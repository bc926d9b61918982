/* One scene as SVG elements. svg.c lays out the sheet. */
#ifndef IO_DRAW_PAINT_H
#define IO_DRAW_PAINT_H

#include "io/draw/page.h"

void paint_scene(const struct page *page, const struct scene *scene);

#endif
