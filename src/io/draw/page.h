/* Where the sites of a scene fall on an SVG sheet, in pixels. */
#ifndef IO_DRAW_PAGE_H
#define IO_DRAW_PAGE_H

#include "io/draw/projection.h"

struct page {
    struct text *out;
    struct projection projection;
    bool solid; /* it shows three dimensions or more */
    double unit;
    double left, top; /* where the lattice's zero falls in the present cell */
};

struct box {
    double left, top, right, bottom, far, near;
};

static inline struct place page_locate(const struct page *page, const struct scene *scene,
                                       const struct point *site)
{
    struct place place = projection_project(&page->projection, scene->lattice, site);
    return (struct place){page->left + place.x * page->unit, page->top + place.y * page->unit,
                          place.near};
}

#endif
