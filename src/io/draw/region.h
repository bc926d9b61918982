/* What surrounds a walk in an SVG picture: the grid, the walls and the seams. */
#ifndef IO_DRAW_REGION_H
#define IO_DRAW_REGION_H

#include "io/draw/page.h"

/* The box round the sites, the walls and the seams. */
struct box region_measure(const struct page *page, const struct scene *scene);

/* For a plane scene. `box` is what region_measure gives for the page as it now is. */
void region_draw_grid(const struct page *page, const struct scene *scene, const struct box *box);

/* A wall or a seam is a line in the plane, and a pane that hides nothing in space. */
void region_draw_borders(const struct page *page, const struct scene *scene);

#endif
