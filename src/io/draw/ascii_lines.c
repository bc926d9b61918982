#include "io/draw/ascii_lines.h"

#include "io/draw/layers.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_WIDTH = 100, MAX_OBLIQUE_DEPTH = 4 };

/* The columns between a wall or a seam and the sites beside it. */
enum { SIDE_GAP = 2 };

/* The columns rightwards and rows upwards that a unit along each axis takes. */
struct ascii_view {
    int axes; /* those that it shows */
    int right[3], up[3];
};

static const struct ascii_view WIDE = {2, {4, 0}, {0, 2}};
static const struct ascii_view NARROW = {2, {2, 0}, {0, 2}};
static const struct ascii_view TRIANGULAR = {2, {4, 2}, {0, 2}};
/* The two diagonals of a square have no character in common. */
static const struct ascii_view DIAGONALS = {2, {6, 0}, {0, 3}};
/* No two sites or parallel bonds coincide within MAX_OBLIQUE_DEPTH. */
static const struct ascii_view OBLIQUE = {3, {11, 3, 0}, {0, 3, 5}};

struct spot {
    int column, row;
};

struct canvas {
    const struct scene *scene;
    const struct ascii_view *view;
    int width, height;
    struct spot low; /* of the low corner of the bounds */
    char *cells;
    const struct point *layer; /* only the sites with its coordinates beyond the view; or NULL */
};

/* NULL if there is none. */
static const struct ascii_view *choose_view(const struct scene *scene)
{
    struct point span = point_difference(&scene->bounds.high, &scene->bounds.low);
    bool periodic = geometry_is_periodic(scene->geometry);
    if (scene->lattice->kind == LATTICE_TRIANGULAR)
        return &TRIANGULAR;
    if (!lattice_is_hypercubic(scene->lattice))
        return scene->dim == 2 && scene->lattice->reach == 1 ? &DIAGONALS : NULL;
    if (scene->dim == 3 && !periodic && span.x[1] <= MAX_OBLIQUE_DEPTH)
        return &OBLIQUE;
    /* Letters and seams need the wide view, and layers have no room for them. */
    if (periodic || scene->energy)
        return scene->dim == 2 ? &WIDE : NULL;
    return span.x[0] * WIDE.right[0] < USUAL_WIDTH ? &WIDE : &NARROW;
}

static struct spot project_vector(const struct ascii_view *view, const struct point *vector)
{
    struct spot spot = {0};
    for (int axis = 0; axis < view->axes; axis++) {
        spot.column += vector->x[axis] * view->right[axis];
        spot.row += vector->x[axis] * view->up[axis];
    }
    return spot;
}

static struct spot project(const struct canvas *canvas, const struct point *site)
{
    struct point offset = point_difference(site, &canvas->scene->bounds.low);
    struct spot spot = project_vector(canvas->view, &offset);
    return (struct spot){canvas->low.column + spot.column, canvas->low.row + spot.row};
}

static char *cell(const struct canvas *canvas, int column, int row)
{
    assert(column >= 0 && column < canvas->width && row >= 0 && row < canvas->height);
    return &canvas->cells[row * canvas->width + column];
}

static bool shown(const struct canvas *canvas, const struct point *site)
{
    return !canvas->layer || layers_same(site, canvas->layer);
}

/* Writes a character over what lies behind it, and widens the gap in a row of dashes. */
static void put(const struct canvas *canvas, int column, int row, char mark)
{
    char *here = cell(canvas, column, row);
    if (*here == '-' && mark != '-') {
        if (column > 0 && here[-1] == '-')
            here[-1] = ' ';
        if (column + 1 < canvas->width && here[1] == '-')
            here[1] = ' ';
    }
    *here = mark;
}

static char edge_mark(enum edge_kind kind, struct spot step)
{
    if (kind == EDGE_ATTRACTIVE)
        return '=';
    if (kind == EDGE_REPULSIVE)
        return '!';
    if (kind != EDGE_BOND)
        return step.column ? '.' : ':';
    if (!step.row)
        return '-';
    if (!step.column)
        return '|';
    return (step.column > 0) == (step.row > 0) ? '/' : '\\';
}

enum line_style { LINE_FAINT = 1, LINE_TO_SEAM = 2 };

/* Draws a step from a site, or its first half. A faint line is dotted, and cuts nothing. */
static void draw_line(const struct canvas *canvas, const struct point *from, struct spot step,
                      char mark, unsigned style)
{
    struct spot spot = project(canvas, from);
    int length = abs(step.row ? step.row : step.column), last = length - 1;
    if (style & LINE_TO_SEAM)
        last = step.row ? (length + 1) / 2 : SIDE_GAP;
    for (int i = 1; i <= last; i++) {
        int column = spot.column + i * step.column / length, row = spot.row + i * step.row / length;
        /* A diagonal can reach a seam at the side before one above or below. */
        if (column < 0 || column >= canvas->width)
            break;
        if (!(style & LINE_FAINT))
            put(canvas, column, row, mark);
        else if (step.row || length == 2 || (i % 2 == 0 && i + 1 < length))
            *cell(canvas, column, row) = mark;
    }
}

static void draw_edge(const struct canvas *canvas, const struct edge *edge)
{
    const struct scene *scene = canvas->scene;
    const struct point *from = &scene->sites[edge->from], *to = &scene->sites[edge->to];
    if (!shown(canvas, from) || !shown(canvas, to))
        return;
    struct spot step = project_vector(canvas->view, &scene->lattice->bond[edge->direction]);
    char mark = edge_mark(edge->kind, step);
    unsigned style = (edge->kind == EDGE_BOND ? 0 : LINE_FAINT) | (edge->wraps ? LINE_TO_SEAM : 0);
    draw_line(canvas, from, step, mark, style);
    if (edge->wraps)
        draw_line(canvas, to, (struct spot){-step.column, -step.row}, mark, style);
}

static void draw_site(const struct canvas *canvas, int index)
{
    const struct scene *scene = canvas->scene;
    struct spot spot = project(canvas, &scene->sites[index]);
    bool end = index == 0 || index == scene->walk->length;
    char end_mark = index == 0 ? '@' : '*', mark = 'o';
    if (scene->energy)
        mark = scene->energy->sequence[index];
    else if (end)
        mark = end_mark;
    else if (!shown(canvas, &scene->sites[index + 1]))
        mark = lattice_letters(scene->lattice)[scene->walk->steps[index]];
    put(canvas, spot.column, spot.row, mark);
    if (scene->energy && end)
        *cell(canvas, spot.column - 1, spot.row) = end_mark;
}

/* Twice the y of the middle of an edge or a site, in the oblique view; there is none in others. */
static int32_t depth_between(const struct canvas *canvas, int from, int to)
{
    const struct point *sites = canvas->scene->sites;
    return canvas->view == &OBLIQUE ? sites[from].x[1] + sites[to].x[1] : 0;
}

/* Draws the bonds, then the sites, that lie at a depth. */
static void draw_depth(const struct canvas *canvas, int32_t depth)
{
    const struct scene *scene = canvas->scene;
    for (size_t i = scene->contact_count; i < scene->edge_count; i++)
        if (depth_between(canvas, scene->edges[i].from, scene->edges[i].to) == depth)
            draw_edge(canvas, &scene->edges[i]);
    for (int i = 0; i < scene->site_count; i++)
        if (shown(canvas, &scene->sites[i]) && depth_between(canvas, i, i) == depth)
            draw_site(canvas, i);
}

/* How far a wall or a seam across an axis of the plane is from its sites, in columns or rows. */
static int border_gap(const struct canvas *canvas, int axis, bool seam)
{
    if (axis == 0)
        return SIDE_GAP;
    return seam ? (canvas->view->up[1] + 1) / 2 : 1;
}

/* The same for what lies just beyond a face of the bounds; 0 if nothing does. */
static int margin(const struct canvas *canvas, int axis, enum face_side side)
{
    const struct bounds *bounds = &canvas->scene->bounds;
    const struct point *corner = side == SIDE_LOW ? &bounds->low : &bounds->high;
    bool seam = bounds->seam[axis][side] &&
                corner->x[axis] == scene_seam_coordinate(canvas->scene, axis, side);
    if (canvas->view == &OBLIQUE || !(seam || bounds->wall[axis][side]))
        return 0;
    return border_gap(canvas, axis, seam);
}

/* The column of a coordinate x in some row. It slants on the triangular lattice. */
static int column_in_row(const struct canvas *canvas, int32_t x, int row)
{
    const struct ascii_view *view = canvas->view;
    int slant = (row - canvas->low.row) * view->right[1] / view->up[1];
    return canvas->low.column + (x - canvas->scene->bounds.low.x[0]) * view->right[0] + slant;
}

static void draw_border(const struct canvas *canvas, int axis, enum face_side side, bool seam)
{
    const struct bounds *bounds = &canvas->scene->bounds;
    struct point beside = side == SIDE_LOW ? bounds->low : bounds->high;
    if (seam)
        beside.x[axis] = scene_seam_coordinate(canvas->scene, axis, side);
    int gap = (side == SIDE_LOW ? -1 : 1) * border_gap(canvas, axis, seam);
    char mark = seam ? '~' : '#';
    if (axis == 0) {
        for (int row = 0; row < canvas->height; row++)
            *cell(canvas, column_in_row(canvas, beside.x[0], row) + gap, row) = mark;
        return;
    }
    int row = project(canvas, &beside).row + gap;
    int first = column_in_row(canvas, bounds->low.x[0], row) - margin(canvas, 0, SIDE_LOW);
    int last = column_in_row(canvas, bounds->high.x[0], row) + margin(canvas, 0, SIDE_HIGH);
    for (int column = first; column <= last; column++)
        *cell(canvas, column, row) = mark;
}

static void draw_plane_borders(const struct canvas *canvas)
{
    const struct bounds *bounds = &canvas->scene->bounds;
    for (int axis = 0; axis < 2; axis++)
        for (int side = 0; side < SIDES; side++)
            if (bounds->seam[axis][side])
                draw_border(canvas, axis, side, true);
    for (int axis = 0; axis < 2; axis++)
        for (int side = 0; side < SIDES; side++)
            if (bounds->wall[axis][side])
                draw_border(canvas, axis, side, false);
}

/* In the oblique view a wall is outlined, along the last sites before it. */
static void draw_oblique_walls(const struct canvas *canvas)
{
    const struct bounds *bounds = &canvas->scene->bounds;
    for (int axis = 0; axis < 3; axis++) {
        struct spot step = {OBLIQUE.right[axis], OBLIQUE.up[axis]};
        for (int corner = 0; corner < 4; corner++) {
            struct point site = bounds->low;
            bool walled = false;
            for (int k = 0; k < 2; k++) {
                int other = (axis + 1 + k) % 3;
                bool high = corner >> k & 1;
                site.x[other] = (high ? bounds->high : bounds->low).x[other];
                walled |= bounds->wall[other][high ? SIDE_HIGH : SIDE_LOW];
            }
            if (!walled)
                continue;
            for (; site.x[axis] <= bounds->high.x[axis]; site.x[axis]++) {
                struct spot spot = project(canvas, &site);
                *cell(canvas, spot.column, spot.row) = '#';
                if (site.x[axis] < bounds->high.x[axis])
                    draw_line(canvas, &site, step, '#', LINE_FAINT);
            }
        }
    }
}

/* They show how one layer lies over another. */
static void draw_empty_sites(const struct canvas *canvas)
{
    const struct bounds *bounds = &canvas->scene->bounds;
    for (struct point site = bounds->low; site.x[1] <= bounds->high.x[1]; site.x[1]++) {
        for (site.x[0] = bounds->low.x[0]; site.x[0] <= bounds->high.x[0]; site.x[0]++) {
            struct spot spot = project(canvas, &site);
            *cell(canvas, spot.column, spot.row) = '+';
        }
    }
}

/* The length of a row without its last blanks. */
static int row_length(const struct canvas *canvas, int row)
{
    int length = canvas->width;
    while (length > 0 && *cell(canvas, length - 1, row) == ' ')
        length--;
    return length;
}

static int blank_columns_at_left(const struct canvas *canvas)
{
    for (int column = 0; column < canvas->width; column++)
        for (int row = 0; row < canvas->height; row++)
            if (*cell(canvas, column, row) != ' ')
                return column;
    return 0;
}

static void write_rows(const struct canvas *canvas, struct text *out)
{
    int top = canvas->height - 1, bottom = 0;
    while (top > 0 && !row_length(canvas, top))
        top--;
    while (bottom < top && !row_length(canvas, bottom))
        bottom++;
    /* Oblique views of one region keep their place, so that they can be compared. */
    int left = canvas->view == &OBLIQUE ? 0 : blank_columns_at_left(canvas);
    for (int row = top; row >= bottom; row--) {
        int length = row_length(canvas, row);
        if (length)
            text_add_bytes(out, cell(canvas, left, row), (size_t)(length - left));
        text_add_char(out, '\n');
    }
}

static void paint(const struct canvas *canvas, struct text *out)
{
    const struct scene *scene = canvas->scene;
    bool oblique = canvas->view == &OBLIQUE;
    memset(canvas->cells, ' ', (size_t)canvas->width * (size_t)canvas->height);
    if (oblique)
        draw_oblique_walls(canvas);
    else
        draw_plane_borders(canvas);
    if (canvas->layer)
        draw_empty_sites(canvas);
    for (size_t i = 0; i < scene->contact_count; i++)
        draw_edge(canvas, &scene->edges[i]);
    int32_t back = oblique ? 2 * scene->bounds.high.x[1] : 0;
    int32_t front = oblique ? 2 * scene->bounds.low.x[1] : 0;
    for (int32_t depth = back; depth >= front; depth--)
        draw_depth(canvas, depth);
    write_rows(canvas, out);
}

static struct canvas plan(const struct scene *scene)
{
    struct canvas canvas = {.scene = scene, .view = choose_view(scene)};
    assert(canvas.view);
    int below = margin(&canvas, 1, SIDE_LOW), above = margin(&canvas, 1, SIDE_HIGH);
    int slant = canvas.view == &TRIANGULAR ? 1 : 0; /* in columns a row */
    int end_mark = scene->energy ? 1 : 0;
    canvas.low = (struct spot){margin(&canvas, 0, SIDE_LOW) + slant * below + end_mark, below};
    struct spot high = project(&canvas, &scene->bounds.high);
    canvas.width = high.column + 1 + margin(&canvas, 0, SIDE_HIGH) + slant * above;
    canvas.height = high.row + 1 + above;
    return canvas;
}

bool ascii_lines_suit(const struct scene *scene)
{
    return choose_view(scene) != NULL;
}

void ascii_lines_draw(const struct scene *scene, struct text *out)
{
    struct canvas canvas = plan(scene);
    bool layered = scene->dim > canvas.view->axes;
    int count = 0;
    struct point *layers = layered ? layers_find(scene, &count) : NULL;
    if (!layers_fit(canvas.width, canvas.height, count, out)) {
        free(layers);
        return;
    }
    canvas.cells = malloc((size_t)canvas.width * (size_t)canvas.height);
    if (!canvas.cells || (layered && !layers)) {
        out->broken = true;
    } else if (!layered) {
        paint(&canvas, out);
    } else {
        for (int i = 0; i < count; i++) {
            canvas.layer = &layers[i];
            text_add(out, i ? "\n" : "");
            layers_name(scene, canvas.layer, out);
            paint(&canvas, out);
        }
    }
    free(canvas.cells);
    free(layers);
}

static void explain_letters(const struct energy *energy, struct text *out)
{
    int32_t lowest, highest;
    energy_pair_range(energy, &lowest, &highest);
    text_add(out, "each site is its letter");
    if (!energy->has_table) {
        text_add(out, "   = H-H contact   . : other contact\n");
        return;
    }
    text_add(out, highest > 0 ? "   = attractive contact" : "");
    text_add(out, lowest < 0 ? "   ! repulsive contact" : "");
    text_add(out, "   . : neutral contact\n");
}

void ascii_lines_legend(const struct scene *scene, struct text *out)
{
    text_add(out, scene->ring ? "@ root" : "@ first site   * last site");
    text_add(out, scene->energy ? "" : "   . : contact");
    text_add(out, geometry_confined_axes(scene->geometry) ? "   # wall" : "");
    text_add(out, geometry_is_periodic(scene->geometry) ? "   ~ periodic seam" : "");
    text_add_char(out, '\n');
    if (scene->energy)
        explain_letters(scene->energy, out);
    if (choose_view(scene) == &OBLIQUE)
        text_add(out, "- is x, / is y (going away), | is z; the strand behind is the broken one\n");
    else if (scene->dim > 2)
        text_add(out, "- is x, | is y, + an empty site; a letter is a step to another layer\n");
}
