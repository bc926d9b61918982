#include "io/draw/svg.h"

#include "io/draw/key.h"
#include "io/draw/marks.h"
#include "io/draw/paint.h"
#include "io/draw/region.h"
#include "io/value/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In pixels. */
enum { PLANE_UNIT = 32, SPACE_UNIT = 64, MARGIN = 26, LINE = 20, LETTER = 7, SHEET = 1100 };
enum { BEAD_PLANE_UNIT = 46, BEAD_SPACE_UNIT = 88, TRIAD = 64, MAX_SHOWN = 4000 };

static void draw_triad(const struct page *page, int dim, struct place at)
{
    static const char *const names[MAX_DIM] = {"x", "y", "z", "x4", "x5", "x6"};
    for (int axis = 0; axis < dim; axis++) {
        struct place unit = page->projection.axes[axis];
        double length = hypot(unit.x, unit.y);
        struct place tip = {at.x + 22 * unit.x / length, at.y + 22 * unit.y / length, 0};
        struct place name = place_between(at, tip, 1.35);
        mark_line(page->out, at, tip, "stroke=\"" WALL "\"");
        mark_label(page->out, name.x, name.y + 3, " text-anchor=\"middle\" font-style=\"italic\"",
                   names[axis]);
    }
}

/* Scenes fill rows like words: the last walk of a path, the rod, is much longer than the first. */
struct cell {
    struct box box;
    double left, top, width, height;
};

static struct place lay_out(const struct page *page, const struct picture *pictures,
                            const struct scene *scenes, size_t count, struct cell *cells)
{
    double area = 0;
    for (size_t i = 0; i < count; i++) {
        struct box box = cells[i].box = region_measure(page, &scenes[i]);
        double caption = pictures[i].caption ? (double)strlen(pictures[i].caption) * LETTER : 0;
        cells[i].width = fmax(box.right - box.left + 2 * MARGIN, caption + MARGIN);
        cells[i].height = box.bottom - box.top + 2 * MARGIN + (caption > 0 ? LINE : 0);
        area += cells[i].width * cells[i].height;
    }
    double limit = fmax(SHEET, sqrt(area)), widest = 0, narrowest = INFINITY;
    for (size_t i = 0; i < count; i++) {
        widest = fmax(widest, cells[i].width);
        narrowest = fmin(narrowest, cells[i].width);
    }
    /* Scenes of much the same size, as in a class, get a regular grid with even rows. */
    if (widest < 1.6 * narrowest) {
        double rows = ceil((double)count / fmax(1, floor(limit / widest)));
        limit = (ceil((double)count / rows) + 0.5) * widest;
        for (size_t i = 0; i < count; i++)
            cells[i].width = widest;
    }
    struct place size = {0};
    for (size_t first = 0, end; first < count; first = end) {
        double width = 0, height = 0;
        for (end = first; end < count && (end == first || width + cells[end].width <= limit);
             end++) {
            cells[end].left = width;
            width += cells[end].width;
            height = fmax(height, cells[end].height);
        }
        for (size_t i = first; i < end; i++) {
            cells[i].top = size.y;
            cells[i].height = height;
        }
        size = (struct place){fmax(size.x, width), size.y + height, 0};
    }
    return size;
}

/* The pixels of a lattice unit. Beads with letters need more than dots do. */
static double choose_unit(const struct scene *scenes, size_t count, bool solid)
{
    for (size_t i = 0; i < count; i++)
        if (scenes[i].energy)
            return solid ? BEAD_SPACE_UNIT : BEAD_PLANE_UNIT;
    return solid ? SPACE_UNIT : PLANE_UNIT;
}

static void draw_sheet(const struct picture *pictures, const struct scene *scenes, size_t count,
                       struct cell *cells, const char *title, bool legend, struct text *out)
{
    int dim = MIN_DIM;
    for (size_t i = 0; i < count; i++)
        dim = scenes[i].dim > dim ? scenes[i].dim : dim;
    struct page page = {.out = out,
                        .projection = projection_choose(scenes, count, dim),
                        .solid = dim > 2,
                        .unit = choose_unit(scenes, count, dim > 2)};
    struct place size = lay_out(&page, pictures, scenes, count, cells);
    double key = 0, key_height = 0;
    if (legend) {
        key = key_width(scenes, count) + (page.solid ? TRIAD : 0);
        key_height = (page.solid ? 2.5 : 1.2) * LINE;
    }
    double width = ceil(fmax(size.x, key + MARGIN));
    double height = ceil(size.y + key_height);
    double scale = fmin(1, MAX_SHOWN / fmax(width, height));
    text_printf(out,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"%.0f\" "
                "height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" fill=\"" INK "\" "
                "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n<title>",
                ceil(width * scale), ceil(height * scale), width, height);
    format_markup(title ? title : "A self-avoiding walk", out);
    text_printf(out, "</title>\n<rect width=\"%.0f\" height=\"%.0f\" fill=\"#fff\"/>\n", width,
                height);
    for (size_t i = 0; i < count; i++) {
        const struct cell *cell = &cells[i];
        double middle = (width - size.x) / 2 + cell->left + cell->width / 2;
        double room = cell->height - (pictures[i].caption ? LINE : 0);
        page.left = middle - (cell->box.left + cell->box.right) / 2;
        page.top = cell->top + room / 2 - (cell->box.top + cell->box.bottom) / 2;
        text_add(out, "<g>\n");
        paint_scene(&page, &scenes[i]);
        if (pictures[i].caption)
            mark_label(out, middle, cell->top + room + 2, " text-anchor=\"middle\"",
                       pictures[i].caption);
        text_add(out, "</g>\n");
    }
    struct place at = {(width - key) / 2, height - 0.8 * LINE, 0};
    if (legend)
        key_draw(scenes, count, at, out);
    at.x += key_width(scenes, count) + LINE;
    if (legend && page.solid)
        draw_triad(&page, dim, at);
    text_add(out, "</svg>\n");
}

void svg_draw(const struct picture *pictures, size_t count, const char *title, bool legend,
              struct text *out)
{
    struct scene *scenes = calloc(count + 1, sizeof *scenes);
    struct cell *cells = calloc(count + 1, sizeof *cells);
    bool ready = scenes && cells;
    for (size_t i = 0; ready && i < count; i++)
        ready = scene_init(&scenes[i], &pictures[i]);
    if (ready)
        draw_sheet(pictures, scenes, count, cells, title, legend, out);
    else
        out->broken = true;
    for (size_t i = 0; scenes && i < count; i++)
        scene_free(&scenes[i]);
    free(scenes);
    free(cells);
}
