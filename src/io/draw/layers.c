#include "io/draw/layers.h"

#include <stdlib.h>

enum { MAX_SIDE = 2048, MAX_LAYERED_CELLS = 1 << 20 };

static int compare_layers(const void *left, const void *right)
{
    const struct point *a = left, *b = right;
    for (int axis = MAX_DIM - 1; axis >= 2; axis--)
        if (a->x[axis] != b->x[axis])
            return a->x[axis] < b->x[axis] ? -1 : 1;
    return 0;
}

struct point *layers_find(const struct scene *scene, int *count)
{
    struct point *layers = calloc((size_t)scene->site_count, sizeof *layers);
    *count = 0;
    if (!layers)
        return NULL;
    for (int i = 0; i < scene->site_count; i++)
        layers[i] = scene->sites[i];
    qsort(layers, (size_t)scene->site_count, sizeof *layers, compare_layers);
    for (int i = 0; i < scene->site_count; i++)
        if (*count == 0 || !layers_same(&layers[i], &layers[*count - 1]))
            layers[(*count)++] = layers[i];
    return layers;
}

bool layers_same(const struct point *a, const struct point *b)
{
    return compare_layers(a, b) == 0;
}

void layers_name(const struct scene *scene, const struct point *layer, struct text *out)
{
    const struct geometry *geometry = scene->geometry;
    struct point wrapped = *layer;
    geometry_wrap(geometry, &wrapped);
    for (int axis = 2; axis < scene->dim; axis++) {
        int32_t x = wrapped.x[axis], period = geometry->period[axis];
        if (axis == 2)
            text_printf(out, "z = %d", x);
        else
            text_printf(out, ", x%d = %d", axis + 1, x);
        if (!geometry_room(geometry, layer, axis, false) ||
            !geometry_room(geometry, layer, axis, true))
            text_add(out, " (at a wall)");
        if (period && (x == 0 || x == period - 1))
            text_add(out, " (at a seam)");
    }
    text_add_char(out, '\n');
}

bool layers_fit(int64_t columns, int64_t rows, int count, struct text *out)
{
    bool fit =
        columns <= MAX_SIDE && rows <= MAX_SIDE && columns * rows * count <= MAX_LAYERED_CELLS;
    if (!fit)
        text_add(out, "(too large for a terminal; draw it with --svg FILE)\n");
    return fit;
}
