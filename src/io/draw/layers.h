/* The planes of x and y, one above another, in which a terminal shows what it cannot show whole. */
#ifndef IO_DRAW_LAYERS_H
#define IO_DRAW_LAYERS_H

#include "io/draw/scene.h"

/* Returns a site from each layer that has any, in rising order, or NULL when memory runs out.
 * Release it with free(). */
struct point *layers_find(const struct scene *scene, int *count);

bool layers_same(const struct point *a, const struct point *b);

/* Appends a line such as "z = 2 (at a wall)". */
void layers_name(const struct scene *scene, const struct point *layer, struct text *out);

/* Whether a terminal can take a drawing of that size, in `count` layers or, if that is 0, whole.
 * If not, appends a line that says so. */
bool layers_fit(int64_t columns, int64_t rows, int count, struct text *out);

#endif
