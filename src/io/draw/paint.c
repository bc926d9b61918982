/* In three dimensions the parts are painted from the back, and each bond first paints a white band
 * under itself, which cuts whatever passes behind. Two lattice edges that cross on the page are at
 * least a unit apart in depth, so the depths of their middles put them in the right order. */
#include "io/draw/paint.h"

#include "io/value/format.h"
#include "lattice/hypercubic.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_GRID_LINES = 200 };

/* Writes a number to a tenth, with a point in any locale. */
static void put_number(struct text *out, const char *before, double number, const char *after)
{
    long tenths = lround(number * 10);
    text_printf(out, "%s%s%ld", before, tenths < 0 ? "-" : "", labs(tenths) / 10);
    if (tenths % 10)
        text_printf(out, ".%ld", labs(tenths) % 10);
    text_add(out, after);
}

void paint_label(struct text *out, double x, double y, const char *style, const char *words)
{
    put_number(out, "<text x=\"", x, "\"");
    put_number(out, " y=\"", y, "\"");
    text_printf(out, "%s>", style);
    format_markup(words, out);
    text_add(out, "</text>\n");
}

/* Writes a path through some places, and leaves the element open for its style. */
static void open_path(struct text *out, const struct place *places, int count)
{
    text_add(out, "<path d=\"");
    for (int i = 0; i < count; i++) {
        put_number(out, i ? "L" : "M", places[i].x, " ");
        put_number(out, "", places[i].y, "");
    }
}

void paint_line(struct text *out, struct place from, struct place to, const char *style)
{
    open_path(out, (struct place[]){from, to}, 2);
    text_printf(out, "\" %s/>\n", style);
}

void paint_contact(struct text *out, struct place from, struct place to)
{
    paint_line(out, from, to,
               "stroke=\"" CONTACT "\" stroke-width=\"1.6\" stroke-dasharray=\"3 3\"");
}

static void put_dot(struct text *out, struct place at, double radius, const char *style)
{
    put_number(out, "<circle cx=\"", at.x, "\"");
    put_number(out, " cy=\"", at.y, "\"");
    put_number(out, " r=\"", radius, "\" ");
    text_printf(out, "%s/>\n", style);
}

/* The ends differ in shape too, for print without colour. */
void paint_end(struct text *out, struct place at, bool first)
{
    if (first) {
        put_dot(out, at, 5.6, "fill=\"#fff\" stroke=\"" FIRST "\" stroke-width=\"3\"");
        return;
    }
    put_number(out, "<rect x=\"", at.x - 6, "\"");
    put_number(out, " y=\"", at.y - 6, "\" width=\"12\" height=\"12\" fill=\"" LAST "\"/>\n");
}

static struct place locate(const struct page *page, const struct point *site)
{
    struct place place = projection_project(&page->projection, site);
    return (struct place){page->left + place.x * page->unit, page->top + place.y * page->unit,
                          place.near};
}

/* A corner of the bounds, with a bit for each axis on which it is high, pushed outwards along the
 * first three axes by `beyond` units. */
static struct place corner(const struct page *page, const struct scene *scene, unsigned high,
                           double beyond)
{
    struct point site = scene->bounds.low;
    for (int axis = 0; axis < scene->dim; axis++)
        if (high >> axis & 1)
            site.x[axis] = scene->bounds.high.x[axis];
    struct place place = locate(page, &site);
    for (int axis = 0; axis < scene->dim && axis < 3; axis++) {
        double push = (high >> axis & 1 ? beyond : -beyond) * page->unit;
        place.x += push * page->projection.axes[axis].x;
        place.y += push * page->projection.axes[axis].y;
    }
    return place;
}

static void widen(struct box *box, struct place place)
{
    *box = (struct box){fmin(box->left, place.x),   fmin(box->top, place.y),
                        fmax(box->right, place.x),  fmax(box->bottom, place.y),
                        fmin(box->far, place.near), fmax(box->near, place.near)};
}

bool paint_has_walls(const struct scene *scene)
{
    return memchr(scene->bounds.wall, true, sizeof scene->bounds.wall) != NULL;
}

static const double WALL_GAP = 0.3;

struct box paint_measure(const struct page *page, const struct scene *scene)
{
    struct box box = {INFINITY, INFINITY, -INFINITY, -INFINITY, INFINITY, -INFINITY};
    for (int i = 0; i <= scene->walk->length; i++)
        widen(&box, locate(page, &scene->sites[i]));
    for (unsigned high = 0; paint_has_walls(scene) && high < 1U << scene->dim; high++)
        widen(&box, corner(page, scene, high, WALL_GAP));
    return box;
}

static void draw_grid(const struct page *page, const struct scene *scene)
{
    const struct bounds *bounds = &scene->bounds;
    if (point_distance(&bounds->low, &bounds->high) > MAX_GRID_LINES)
        return;
    for (int axis = 0; axis < 2; axis++) {
        struct point from = bounds->low, to = bounds->high;
        for (; from.x[axis] <= bounds->high.x[axis]; from.x[axis]++) {
            to.x[axis] = from.x[axis];
            paint_line(page->out, locate(page, &from), locate(page, &to),
                       "stroke=\"#dde1e7\" stroke-width=\"0.8\"");
        }
    }
}

/* A wall is a bar in the plane, and a pane that hides nothing in space. */
static void draw_walls(const struct page *page, const struct scene *scene)
{
    for (int direction = 0; direction < 2 * scene->dim; direction++) {
        if (!scene->bounds.wall[direction])
            continue;
        int axis = direction_axis(direction), axes = scene->dim < 3 ? 2 : 3;
        unsigned face = direction_sign(direction) > 0 ? 1U << axis : 0;
        unsigned along = 1U << (axis + 1) % axes, across = 1U << (axis + 2) % axes;
        const unsigned highs[] = {face, face | along, face | along | across, face | across};
        struct place corners[4];
        for (int i = 0; i < 4; i++)
            corners[i] = corner(page, scene, highs[i], WALL_GAP);
        open_path(page->out, corners, axes == 2 ? 2 : 4);
        text_add(page->out, axes == 2 ? "\" stroke=\"" WALL
                                        "\" stroke-width=\"4\" stroke-linecap=\"square\"/>\n"
                                      : "Z\" fill=\"" WALL "\" fill-opacity=\"0.1\" stroke=\"" WALL
                                        "\" stroke-width=\"0.8\"/>\n");
    }
}

/* A site, a bond or a contact. */
struct part {
    double near;
    int from, to;
    bool contact;
};

static int compare_parts(const void *left, const void *right)
{
    const struct part *a = left, *b = right;
    if (a->near != b->near)
        return a->near < b->near ? -1 : 1;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

/* What is further away is paler. */
static struct phrase shade(const struct box *box, double near)
{
    static const int near_ink[] = {0x1a, 0x2a, 0x44}, far_ink[] = {0x8d, 0x9a, 0xb0};
    double fade = (box->near - near) / fmax(box->near - box->far, 2);
    struct phrase colour = {"#"};
    for (int i = 0; i < 3; i++)
        snprintf(colour.text + 1 + 2 * i, 3, "%02x",
                 (unsigned char)lround(near_ink[i] + fade * (far_ink[i] - near_ink[i])));
    return colour;
}

/* The pixels that a bond's white band must leave free at site `joint`, so as not to nick the bond
 * that goes on from there to site `next`. The sharper their angle on the page, the more. */
static double clearance(const struct page *page, const struct scene *scene, int other, int joint,
                        int next)
{
    int length = scene->walk->length;
    if (!scene->ring && (next < 0 || next > length))
        return 9;
    struct place at = locate(page, &scene->sites[joint]), a = locate(page, &scene->sites[other]);
    struct place b = locate(page, &scene->sites[next < 0 ? length - 1 : next > length ? 1 : next]);
    double along = (a.x - at.x) * (b.x - at.x) + (a.y - at.y) * (b.y - at.y);
    double across = fabs((a.x - at.x) * (b.y - at.y) - (a.y - at.y) * (b.x - at.x));
    double needed = (5 * along + 2 * hypot(along, across)) / fmax(across, 1);
    return fmin(fmax(9, needed), hypot(a.x - at.x, a.y - at.y) / 2);
}

static void draw_part(const struct page *page, const struct scene *scene, const struct box *box,
                      const struct part *part)
{
    struct place from = locate(page, &scene->sites[part->from]);
    struct place to = locate(page, &scene->sites[part->to]);
    struct phrase colour = shade(box, page->solid ? part->near : box->near);
    double length = hypot(to.x - from.x, to.y - from.y);
    char style[160];
    if (part->from == part->to && (part->from == 0 || part->from == scene->walk->length)) {
        paint_end(page->out, from, part->from == 0);
    } else if (part->from == part->to) {
        snprintf(style, sizeof style, "fill=\"%s\"", colour.text);
        put_dot(page->out, from, page->solid ? 4.4 : 3.4, style);
    } else if (part->contact) {
        paint_contact(page->out, place_between(from, to, 5.5 / length),
                      place_between(to, from, 5.5 / length));
    } else {
        double head = clearance(page, scene, part->to, part->from, part->from - 1);
        double tail = clearance(page, scene, part->from, part->to, part->to + 1);
        if (page->solid)
            paint_line(page->out, place_between(from, to, head / length),
                       place_between(to, from, tail / length),
                       "stroke=\"#fff\" stroke-width=\"10\"");
        snprintf(style, sizeof style, "stroke=\"%s\" stroke-width=\"%s\"", colour.text,
                 page->solid ? "3.6" : "2.6");
        /* A bond stops at the rim of a first site, which is hollow. */
        bool closes = scene->ring && part->to == scene->walk->length;
        paint_line(page->out, place_between(from, to, part->from ? 0 : 6.5 / length),
                   place_between(to, from, closes ? 6.5 / length : 0), style);
    }
}

void paint_scene(const struct page *page, const struct scene *scene, const struct box *box)
{
    int length = scene->walk->length;
    struct part *parts = calloc(2 * (size_t)length + 1 + scene->contact_count, sizeof *parts);
    size_t count = 0;
    if (!parts) {
        page->out->broken = true;
        return;
    }
    for (size_t i = 0; i < scene->contact_count; i++)
        parts[count++] = (struct part){0, scene->contacts[i].from, scene->contacts[i].to, true};
    for (int i = 0; i < length; i++)
        parts[count++] = (struct part){.from = i, .to = i + 1};
    for (int i = 0; i <= length - scene->ring; i++)
        parts[count++] = (struct part){.from = i, .to = i};
    for (size_t i = 0; page->solid && i < count; i++) {
        /* A site comes forward just enough to cover the ends of its own bonds. */
        parts[i].near = place_between(locate(page, &scene->sites[parts[i].from]),
                                      locate(page, &scene->sites[parts[i].to]), 0.5)
                            .near +
                        (parts[i].from == parts[i].to ? 0.5 : 0);
    }
    if (page->solid)
        qsort(parts, count, sizeof *parts, compare_parts);
    else
        draw_grid(page, scene);
    for (size_t i = 0; i < count; i++) {
        parts[i].near -= parts[i].from == parts[i].to ? 0.5 : 0;
        draw_part(page, scene, box, &parts[i]);
    }
    draw_walls(page, scene);
    free(parts);
}
