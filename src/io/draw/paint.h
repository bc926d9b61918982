/* One scene as SVG elements, and the marks that a key needs too. svg.c lays out the sheet. */
#ifndef IO_DRAW_PAINT_H
#define IO_DRAW_PAINT_H

#include "io/draw/projection.h"

#define INK "#1a2a44"
#define CONTACT "#d55e00"
#define FIRST "#009e73"
#define LAST "#0072b2"
#define WALL "#7a7f87"

struct page {
    struct text *out;
    struct projection projection;
    bool solid;
    double unit;
    double left, top; /* where the lattice's zero falls in the present cell */
};

struct box {
    double left, top, right, bottom, far, near;
};

void paint_label(struct text *out, double x, double y, const char *style, const char *words);
void paint_line(struct text *out, struct place from, struct place to, const char *style);
void paint_contact(struct text *out, struct place from, struct place to);
void paint_end(struct text *out, struct place at, bool first);
bool paint_has_walls(const struct scene *scene);
struct box paint_measure(const struct page *page, const struct scene *scene);
void paint_scene(const struct page *page, const struct scene *scene, const struct box *box);

#endif
