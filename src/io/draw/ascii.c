#include "io/draw/ascii.h"

#include "io/draw/scene.h"
#include "lattice/hypercubic.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SIDE = 2048, MAX_LAYERED_CELLS = 1 << 20, USUAL_WIDTH = 100, MAX_OBLIQUE_DEPTH = 4 };

/* The columns rightwards and rows upwards that a unit along each axis takes. In the oblique view,
 * no two sites or parallel bonds coincide within MAX_OBLIQUE_DEPTH. */
struct oblique_view {
    int right[3], up[3];
    char bond[3], contact[3];
};

static const struct oblique_view WIDE = {{4, 0, 0}, {0, 2, 0}, "-| ", ".: "};
static const struct oblique_view NARROW = {{2, 0, 0}, {0, 2, 0}, "-| ", ".: "};
static const struct oblique_view OBLIQUE = {{11, 3, 0}, {0, 3, 5}, "-/|", "..:"};

struct canvas {
    const struct scene *scene;
    const struct oblique_view *view;
    int axes; /* those that the view shows */
    int width, height, left, bottom;
    char *cells;
    const struct point *layer; /* only the sites with its coordinates beyond the view; or NULL */
};

struct spot {
    int column, row;
};

static struct spot project(const struct canvas *canvas, const struct point *site)
{
    struct spot spot = {canvas->left, canvas->bottom};
    for (int axis = 0; axis < canvas->axes; axis++) {
        int offset = site->x[axis] - canvas->scene->bounds.low.x[axis];
        spot.column += offset * canvas->view->right[axis];
        spot.row += offset * canvas->view->up[axis];
    }
    return spot;
}

static char *cell(const struct canvas *canvas, int column, int row)
{
    bool inside = column >= 0 && column < canvas->width && row >= 0 && row < canvas->height;
    return inside ? &canvas->cells[row * canvas->width + column] : NULL;
}

static int compare_layers(const void *left, const void *right)
{
    const struct point *a = left, *b = right;
    for (int axis = MAX_DIM - 1; axis >= 2; axis--)
        if (a->x[axis] != b->x[axis])
            return a->x[axis] < b->x[axis] ? -1 : 1;
    return 0;
}

static bool shown(const struct canvas *canvas, const struct point *site)
{
    return !canvas->layer || compare_layers(site, canvas->layer) == 0;
}

/* Writes a character over what lies behind it, and widens the gap in a row of dashes. */
static void put(const struct canvas *canvas, int column, int row, char mark)
{
    char *here = cell(canvas, column, row);
    for (int side = -1; side <= 1 && *here == '-' && mark != '-'; side += 2) {
        char *next = cell(canvas, column + side, row);
        if (next && *next == '-')
            *next = ' ';
    }
    *here = mark;
}

/* Draws the edge from a site along an axis. A faint one hides nothing. */
static void draw_edge(const struct canvas *canvas, const struct point *from, int axis, char mark,
                      bool faint)
{
    int right = canvas->view->right[axis], up = canvas->view->up[axis];
    int length = right > up ? right : up;
    struct spot spot = project(canvas, from);
    for (int i = 1; i < length; i++) {
        int column = spot.column + i * right / length, row = spot.row + i * up / length;
        if (!faint)
            put(canvas, column, row, mark);
        else if (up || length == 2 || (i % 2 == 0 && i + 1 < length))
            *cell(canvas, column, row) = mark;
    }
}

/* In a layer, a site that leaves it shows the letter of that step. */
static char site_mark(const struct canvas *canvas, int index)
{
    const struct walk *walk = canvas->scene->walk;
    if (index == 0 || index == walk->length)
        return index == 0 ? '@' : '*';
    bool leaves = direction_axis(walk->steps[index]) >= canvas->axes;
    return leaves ? DIRECTION_LETTERS[walk->steps[index]] : 'o';
}

/* Draws the bonds, then the sites, that lie at a depth: at y = `depth`, or bonds just behind. */
static void draw_depth(const struct canvas *canvas, int32_t depth)
{
    const struct scene *scene = canvas->scene;
    const struct walk *walk = scene->walk;
    for (int pass = 0; pass < 3; pass++) {
        for (int i = 0; i < walk->length + (pass == 2 && !scene->ring); i++) {
            int step = pass == 2 ? 0 : walk->steps[i], axis = direction_axis(step);
            const struct point *site = &scene->sites[i + (direction_sign(step) < 0)];
            if (!shown(canvas, site) || (canvas->axes == 3 && site->x[1] != depth))
                continue;
            struct spot spot = project(canvas, site);
            if (pass == 2)
                put(canvas, spot.column, spot.row, site_mark(canvas, i));
            else if (axis < canvas->axes && (axis == 1) == (pass == 0))
                draw_edge(canvas, site, axis, canvas->view->bond[axis], false);
        }
    }
}

static void draw_plane_walls(const struct canvas *canvas)
{
    const bool *wall = canvas->scene->bounds.wall;
    for (int row = 0; row < canvas->height; row++) {
        if ((row == 0 && wall[3]) || (row == canvas->height - 1 && wall[2]))
            memset(cell(canvas, 0, row), '#', (size_t)canvas->width);
        if (wall[0])
            *cell(canvas, canvas->width - 1, row) = '#';
        if (wall[1])
            *cell(canvas, 0, row) = '#';
    }
}

/* In the oblique view a wall is outlined, along the last sites before it. */
static void draw_oblique_walls(const struct canvas *canvas)
{
    const struct bounds *bounds = &canvas->scene->bounds;
    for (int axis = 0; axis < 3; axis++) {
        for (int corner = 0; corner < 4; corner++) {
            struct point site = bounds->low;
            bool walled = false;
            for (int k = 0; k < 2; k++) {
                int other = (axis + 1 + k) % 3;
                bool high = corner >> k & 1;
                site.x[other] = (high ? bounds->high : bounds->low).x[other];
                walled |= bounds->wall[direction_along(other, !high)];
            }
            for (; walled && site.x[axis] <= bounds->high.x[axis]; site.x[axis]++) {
                struct spot spot = project(canvas, &site);
                *cell(canvas, spot.column, spot.row) = '#';
                if (site.x[axis] < bounds->high.x[axis])
                    draw_edge(canvas, &site, axis, '#', true);
            }
        }
    }
}

static void paint(const struct canvas *canvas, struct text *out)
{
    const struct scene *scene = canvas->scene;
    memset(canvas->cells, ' ', (size_t)canvas->width * (size_t)canvas->height);
    (canvas->axes == 3 ? draw_oblique_walls : draw_plane_walls)(canvas);
    /* The empty sites show how one layer lies over another. */
    const struct bounds *bounds = &scene->bounds;
    for (struct point site = bounds->low; canvas->layer && site.x[1] <= bounds->high.x[1];
         site.x[1]++) {
        for (site.x[0] = bounds->low.x[0]; site.x[0] <= bounds->high.x[0]; site.x[0]++) {
            struct spot spot = project(canvas, &site);
            *cell(canvas, spot.column, spot.row) = '+';
        }
    }
    for (size_t i = 0; i < scene->contact_count; i++) {
        const struct point *from = &scene->sites[scene->contacts[i].from];
        int axis = direction_axis(point_direction(from, &scene->sites[scene->contacts[i].to]));
        if (axis < canvas->axes && shown(canvas, from))
            draw_edge(canvas, from, axis, canvas->view->contact[axis], true);
    }
    int32_t front = scene->bounds.low.x[1];
    for (int32_t y = canvas->axes == 3 ? scene->bounds.high.x[1] : front; y >= front; y--)
        draw_depth(canvas, y);
    size_t start = out->length, end = start;
    for (int row = canvas->height - 1; row >= 0; row--) {
        const char *line = cell(canvas, 0, row);
        size_t length = (size_t)canvas->width;
        while (length > 0 && line[length - 1] == ' ')
            length--;
        text_add_bytes(out, line, length);
        if (out->length > start)
            text_add_char(out, '\n');
        end = length ? out->length : end;
    }
    if (!out->broken)
        out->bytes[out->length = end] = '\0';
}

/* Sorts the sites into `layers`, one for each, and returns how many those are. */
static int find_layers(const struct scene *scene, struct point *layers)
{
    int count = 0;
    walk_sites(scene->walk, &HYPERCUBIC_LATTICE, layers);
    qsort(layers, (size_t)scene->walk->length + 1, sizeof *layers, compare_layers);
    for (int i = 0; i <= scene->walk->length; i++)
        if (count == 0 || compare_layers(&layers[i], &layers[count - 1]) != 0)
            layers[count++] = layers[i];
    return count;
}

static void name_layer(const struct point *layer, const struct geometry *geometry, struct text *out)
{
    for (int axis = 2; axis < geometry->dim; axis++) {
        text_add(out, axis == 2 ? "z" : ", x");
        if (axis > 2)
            text_printf(out, "%d", axis + 1);
        bool wall = !geometry_room(geometry, layer, axis, false) ||
                    !geometry_room(geometry, layer, axis, true);
        text_printf(out, " = %d%s", layer->x[axis], wall ? " (at a wall)" : "");
    }
    text_add_char(out, '\n');
}

static struct canvas plan(const struct scene *scene)
{
    const struct bounds *bounds = &scene->bounds;
    int32_t across = bounds->high.x[0] - bounds->low.x[0];
    bool oblique = scene->dim == 3 && bounds->high.x[1] - bounds->low.x[1] <= MAX_OBLIQUE_DEPTH;
    struct canvas canvas = {.scene = scene,
                            .axes = oblique ? 3 : 2,
                            .view = oblique                                ? &OBLIQUE
                                    : across * WIDE.right[0] < USUAL_WIDTH ? &WIDE
                                                                           : &NARROW,
                            .left = !oblique && bounds->wall[1] ? 2 : 0,
                            .bottom = !oblique && bounds->wall[3]};
    struct spot corner = project(&canvas, &bounds->high);
    canvas.width = corner.column + 1 + (!oblique && bounds->wall[0] ? 2 : 0);
    canvas.height = corner.row + 1 + (!oblique && bounds->wall[2]);
    return canvas;
}

void ascii_draw(const struct walk *walk, const struct geometry *geometry, struct text *out)
{
    struct scene scene = {0};
    struct point *layers = calloc((size_t)walk->length + 1, sizeof *layers);
    if (!layers || !scene_init(&scene, walk, geometry)) {
        out->broken = true;
        free(layers);
        return;
    }
    struct canvas canvas = plan(&scene);
    bool layered = scene.dim > canvas.axes;
    int count = layered ? find_layers(&scene, layers) : 1;
    size_t cells = (size_t)canvas.width * (size_t)canvas.height;
    if (canvas.width > MAX_SIDE || canvas.height > MAX_SIDE ||
        (layered && cells * (size_t)count > MAX_LAYERED_CELLS))
        text_add(out, "(too large for a terminal; draw it with --svg FILE)\n");
    else if (!(canvas.cells = malloc(cells)))
        out->broken = true;
    for (int i = 0; canvas.cells && i < count; i++) {
        text_add(out, i ? "\n" : "");
        if (layered)
            name_layer(canvas.layer = &layers[i], geometry, out);
        paint(&canvas, out);
    }
    free(canvas.cells);
    free(layers);
    scene_free(&scene);
}

void ascii_legend(const struct walk *walk, const struct geometry *geometry, struct text *out)
{
    struct scene scene;
    if (!scene_init(&scene, walk, geometry)) {
        out->broken = true;
        return;
    }
    text_printf(out, "%s   . : contact%s\n", scene.ring ? "@ root" : "@ first site   * last site",
                geometry_confined_axes(geometry) ? "   # wall" : "");
    if (plan(&scene).axes == 3)
        text_add(out, "- is x, / is y (going away), | is z; the strand behind is the broken one\n");
    else if (scene.dim > 2)
        text_add(out, "- is x, | is y, + an empty site; a letter is a step to another layer\n");
    scene_free(&scene);
}
