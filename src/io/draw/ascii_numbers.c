#include "io/draw/ascii_numbers.h"

#include "io/draw/layers.h"

#include <stdio.h>
#include <stdlib.h>

enum { LIST_WIDTH = 76, NO_SITE = -1 };

/* One layer at a time. */
struct number_grid {
    const struct scene *scene;
    int columns, rows, cell_width;
    int *occupants; /* row by row */
};

static int *occupant(const struct number_grid *grid, const struct point *place)
{
    struct point offset = point_difference(place, &grid->scene->bounds.low);
    return &grid->occupants[offset.x[1] * grid->columns + offset.x[0]];
}

static struct phrase site_label(const struct scene *scene, int site)
{
    struct phrase label;
    snprintf(label.text, sizeof label.text, "%d%.1s", site,
             scene->energy ? &scene->energy->sequence[site] : "");
    return label;
}

/* The mark of the wall or seam between a coordinate and the one below it, or 0. */
static char border_below(const struct scene *scene, int axis, int32_t x)
{
    const struct bounds *bounds = &scene->bounds;
    const bool *wall = bounds->wall[axis], *seam = bounds->seam[axis];
    if ((wall[SIDE_LOW] && x == bounds->low.x[axis]) ||
        (wall[SIDE_HIGH] && x == bounds->high.x[axis] + 1))
        return '#';
    if ((seam[SIDE_LOW] && x == 0) || (seam[SIDE_HIGH] && x == scene->geometry->period[axis]))
        return '~';
    return 0;
}

static void write_cell(const struct number_grid *grid, const struct point *place, struct text *out)
{
    int site = *occupant(grid, place);
    if (site != NO_SITE)
        text_printf(out, "%*s ", grid->cell_width, site_label(grid->scene, site).text);
    else
        text_printf(out, "%*s ", grid->cell_width, scene_has_site(grid->scene, place) ? "+" : "");
}

static void end_line(struct text *out)
{
    while (!out->broken && out->length && out->bytes[out->length - 1] == ' ')
        out->length--;
    text_add_char(out, '\n');
}

static void write_row(const struct number_grid *grid, struct point place, struct text *out)
{
    const struct bounds *bounds = &grid->scene->bounds;
    for (place.x[0] = bounds->low.x[0]; place.x[0] <= bounds->high.x[0] + 1; place.x[0]++) {
        char border = border_below(grid->scene, 0, place.x[0]);
        if (border)
            text_printf(out, "%c ", border);
        if (place.x[0] <= bounds->high.x[0])
            write_cell(grid, &place, out);
    }
    end_line(out);
}

static void write_border_row(const struct number_grid *grid, char mark, struct text *out)
{
    const struct bounds *bounds = &grid->scene->bounds;
    int width = grid->columns * (grid->cell_width + 1) - 1;
    for (int32_t x = bounds->low.x[0]; x <= bounds->high.x[0] + 1; x++)
        width += border_below(grid->scene, 0, x) ? 2 : 0;
    for (int i = 0; i < width; i++)
        text_add_char(out, mark);
    text_add_char(out, '\n');
}

static void write_layer(const struct number_grid *grid, struct point place, struct text *out)
{
    const struct scene *scene = grid->scene;
    const struct bounds *bounds = &scene->bounds;
    for (int i = 0; i < grid->columns * grid->rows; i++)
        grid->occupants[i] = NO_SITE;
    for (int site = 0; site < scene->site_count; site++)
        if (layers_same(&scene->sites[site], &place))
            *occupant(grid, &scene->sites[site]) = site;
    if (scene->dim > 2)
        layers_name(scene, &place, out);
    for (place.x[1] = bounds->high.x[1] + 1; place.x[1] >= bounds->low.x[1]; place.x[1]--) {
        if (place.x[1] <= bounds->high.x[1])
            write_row(grid, place, out);
        char border = border_below(scene, 1, place.x[1]);
        if (border)
            write_border_row(grid, border, out);
    }
}

struct site_pair {
    int first, second;
    bool wraps;
};

static int compare_pairs(const void *left, const void *right)
{
    const struct site_pair *a = left, *b = right;
    return a->first != b->first ? a->first - b->first : a->second - b->second;
}

/* Appends a list of the contacts of one kind, if there are any. `pairs` is room to sort them. */
static void write_contacts(const struct scene *scene, enum edge_kind kind, const char *name,
                           struct site_pair *pairs, struct text *out)
{
    size_t count = 0, line = out->length;
    for (size_t i = 0; i < scene->contact_count; i++) {
        const struct edge *edge = &scene->edges[i];
        int first = edge->from < edge->to ? edge->from : edge->to;
        if (edge->kind == kind)
            pairs[count++] = (struct site_pair){first, edge->from + edge->to - first, edge->wraps};
    }
    if (!count)
        return;
    qsort(pairs, count, sizeof *pairs, compare_pairs);
    text_printf(out, "%s:", name);
    for (size_t i = 0; i < count; i++) {
        if (out->length - line > LIST_WIDTH) {
            text_add(out, "\n ");
            line = out->length;
        }
        text_printf(out, " %d%c%d", pairs[i].first, pairs[i].wraps ? '~' : '-', pairs[i].second);
    }
    text_add_char(out, '\n');
}

static void write_contact_lists(const struct scene *scene, struct text *out)
{
    bool table = scene->energy && scene->energy->has_table;
    if (!scene->contact_count)
        return;
    struct site_pair *pairs = calloc(scene->contact_count, sizeof *pairs);
    if (!pairs) {
        out->broken = true;
        return;
    }
    text_add_char(out, '\n');
    write_contacts(scene, EDGE_CONTACT, "contacts", pairs, out);
    write_contacts(scene, EDGE_ATTRACTIVE, table ? "attractive contacts" : "H-H contacts", pairs,
                   out);
    write_contacts(scene, EDGE_REPULSIVE, "repulsive contacts", pairs, out);
    write_contacts(scene, EDGE_NEUTRAL, table ? "neutral contacts" : "other contacts", pairs, out);
    free(pairs);
}

void ascii_numbers_draw(const struct scene *scene, struct text *out)
{
    struct point span = point_difference(&scene->bounds.high, &scene->bounds.low);
    int digits = snprintf(NULL, 0, "%d", scene->site_count - 1), count;
    struct number_grid grid = {.scene = scene,
                               .columns = span.x[0] + 1,
                               .rows = span.x[1] + 1,
                               .cell_width = digits + (scene->energy ? 1 : 0)};
    struct point *layers = layers_find(scene, &count);
    if (!layers_fit((int64_t)grid.columns * (grid.cell_width + 1), grid.rows, count, out)) {
        free(layers);
        return;
    }
    grid.occupants = calloc((size_t)grid.columns * (size_t)grid.rows, sizeof *grid.occupants);
    if (layers && grid.occupants) {
        for (int i = 0; i < count; i++) {
            text_add(out, i ? "\n" : "");
            write_layer(&grid, layers[i], out);
        }
        write_contact_lists(scene, out);
    } else {
        out->broken = true;
    }
    free(grid.occupants);
    free(layers);
}

void ascii_numbers_legend(const struct scene *scene, struct text *out)
{
    text_printf(out, "sites are numbered from 0 along the %s%s; x runs right and y up\n",
                scene->ring ? "ring" : "walk", scene->energy ? ", with their letters" : "");
    text_add(out, "+ empty site");
    text_add(out, geometry_confined_axes(scene->geometry) ? "   # wall" : "");
    if (geometry_is_periodic(scene->geometry))
        text_add(out, "   ~ periodic seam, or a contact round the period");
    text_add_char(out, '\n');
}
