#include "io/draw/region.h"

#include "io/draw/marks.h"

#include <math.h>

enum { MAX_GRID_LINES = 200 };

/* The pixels that keep the numbers under a seam clear of a caption. */
enum { SEAM_NUMBER_ROOM = 8 };

#define GRID_STYLE "stroke=\"#dde1e7\" stroke-width=\"0.8\""

/* From the last sites to a border, in lattice units. Beads need more room than dots. */
static const double WALL_GAP = 0.3, BEAD_WALL_GAP = 0.45, SEAM_GAP = 0.5;

static double border_gap(const struct scene *scene, int axis)
{
    if (scene->geometry->period[axis])
        return SEAM_GAP;
    return scene->energy ? BEAD_WALL_GAP : WALL_GAP;
}

/* A corner of some bounds, with a bit for each axis on which it is high, pushed outwards to the
 * borders of the first three axes. */
static struct place corner(const struct page *page, const struct scene *scene,
                           const struct bounds *bounds, unsigned high)
{
    struct point site = bounds->low;
    for (int axis = 0; axis < scene->dim; axis++)
        if (high >> axis & 1)
            site.x[axis] = bounds->high.x[axis];
    struct place place = page_locate(page, scene, &site);
    for (int axis = 0; axis < scene->dim && axis < 3; axis++) {
        struct point unit = {{0}};
        unit.x[axis] = 1;
        struct place along = projection_project(&page->projection, scene->lattice, &unit);
        double gap = border_gap(scene, axis);
        double push = (high >> axis & 1 ? gap : -gap) * page->unit;
        place.x += push * along.x;
        place.y += push * along.y;
    }
    return place;
}

static void widen(struct box *box, struct place place)
{
    *box = (struct box){fmin(box->left, place.x),   fmin(box->top, place.y),
                        fmax(box->right, place.x),  fmax(box->bottom, place.y),
                        fmin(box->far, place.near), fmax(box->near, place.near)};
}

struct box region_measure(const struct page *page, const struct scene *scene)
{
    struct box box = {INFINITY, INFINITY, -INFINITY, -INFINITY, INFINITY, -INFINITY};
    for (int i = 0; i <= scene->walk->length; i++)
        widen(&box, page_locate(page, scene, &scene->sites[i]));
    if (scene_has_walls(scene) || scene_has_seams(scene))
        for (unsigned high = 0; high < 1U << scene->dim; high++)
            widen(&box, corner(page, scene, &scene->bounds, high));
    if (scene_has_seams(scene))
        box.bottom += SEAM_NUMBER_ROOM;
    return box;
}

static void draw_square_grid(const struct page *page, const struct scene *scene)
{
    const struct bounds *bounds = &scene->bounds;
    for (int axis = 0; axis < 2; axis++) {
        struct point from = bounds->low, to = bounds->high;
        for (; from.x[axis] <= bounds->high.x[axis]; from.x[axis]++) {
            to.x[axis] = from.x[axis];
            mark_line(page->out, page_locate(page, scene, &from), page_locate(page, scene, &to),
                      GRID_STYLE);
        }
    }
}

/* The triangular grid fills the box, as far as it is not cut off by a wall or a seam. */
static bool on_triangular_grid(const struct page *page, const struct scene *scene,
                               const struct box *box, const struct point *site)
{
    const struct bounds *bounds = &scene->bounds;
    const bool *wall = bounds->wall[0], *seam = bounds->seam[0];
    if (site->x[1] < bounds->low.x[1] || site->x[1] > bounds->high.x[1])
        return false;
    if ((wall[SIDE_LOW] || seam[SIDE_LOW]) && site->x[0] < bounds->low.x[0])
        return false;
    if ((wall[SIDE_HIGH] || seam[SIDE_HIGH]) && site->x[0] > bounds->high.x[0])
        return false;
    double x = page_locate(page, scene, site).x, rounding = 0.5;
    return x > box->left - rounding && x < box->right + rounding;
}

/* Draws the line of the grid in some direction, if it starts at that site. */
static void draw_triangular_line(const struct page *page, const struct scene *scene,
                                 const struct box *box, const struct point *start, int direction)
{
    struct point before = *start, end = *start, next = *start;
    lattice_step(scene->lattice, &before, direction_opposite(direction));
    if (on_triangular_grid(page, scene, box, &before))
        return;
    while (on_triangular_grid(page, scene, box, &next)) {
        end = next;
        lattice_step(scene->lattice, &next, direction);
    }
    if (point_compare(start, &end) != 0)
        mark_line(page->out, page_locate(page, scene, start), page_locate(page, scene, &end),
                  GRID_STYLE);
}

static void draw_triangular_grid(const struct page *page, const struct scene *scene,
                                 const struct box *box)
{
    const struct bounds *bounds = &scene->bounds;
    int32_t rows = bounds->high.x[1] - bounds->low.x[1] + 1;
    int32_t first = bounds->low.x[0] - rows, last = bounds->high.x[0] + rows;
    for (struct point site = bounds->low; site.x[1] <= bounds->high.x[1]; site.x[1]++)
        for (site.x[0] = first; site.x[0] <= last; site.x[0]++)
            for (int direction = 0; direction < scene->lattice->directions; direction += 2)
                draw_triangular_line(page, scene, box, &site, direction);
}

void region_draw_grid(const struct page *page, const struct scene *scene, const struct box *box)
{
    if (point_distance(&scene->bounds.low, &scene->bounds.high) > MAX_GRID_LINES)
        return;
    if (scene->lattice->kind == LATTICE_TRIANGULAR)
        draw_triangular_grid(page, scene, box);
    else
        draw_square_grid(page, scene);
}

static void draw_face(const struct page *page, const struct scene *scene,
                      const struct bounds *bounds, int axis, enum face_side side, const char *style)
{
    int axes = scene->dim < 3 ? 2 : 3;
    unsigned face = side == SIDE_HIGH ? 1U << axis : 0;
    unsigned along = 1U << (axis + 1) % axes, across = 1U << (axis + 2) % axes;
    const unsigned highs[] = {face, face | along, face | along | across, face | across};
    struct place corners[4];
    for (int i = 0; i < 4; i++)
        corners[i] = corner(page, scene, bounds, highs[i]);
    mark_path(page->out, corners, axes == 2 ? 2 : 4, axes == 3, style);
}

void region_draw_borders(const struct page *page, const struct scene *scene)
{
    bool plane = scene->dim < 3;
    const char *wall_style = plane ? WALL_STYLE " stroke-linecap=\"square\""
                                   : "fill=\"" WALL "\" fill-opacity=\"0.1\" stroke=\"" WALL
                                     "\" stroke-width=\"0.8\"";
    const char *seam_style =
        plane ? SEAM_STYLE : "fill=\"" SEAM "\" fill-opacity=\"0.04\" " SEAM_STYLE;
    for (int axis = 0; axis < scene->dim; axis++) {
        for (int side = 0; side < SIDES; side++) {
            struct bounds bounds = scene->bounds;
            if (bounds.wall[axis][side])
                draw_face(page, scene, &bounds, axis, side, wall_style);
            if (!bounds.seam[axis][side])
                continue;
            bounds.low.x[axis] = bounds.high.x[axis] = scene_seam_coordinate(scene, axis, side);
            draw_face(page, scene, &bounds, axis, side, seam_style);
        }
    }
}
