/* A parallel projection of the lattice on to the page.
 *
 * No one view suits every walk: a site may fall on a bond that it does not touch, and then nobody
 * can tell what passes in front. So several views are tried, and the clearest is kept. */
#ifndef IO_DRAW_PROJECTION_H
#define IO_DRAW_PROJECTION_H

#include "io/draw/scene.h"

/* Rightwards, downwards, and towards the viewer, in lattice units. */
struct place {
    double x, y, near;
};

struct projection {
    struct place axes[MAX_DIM]; /* the Cartesian ones */
};

/* The plane from above; or the clearest view, with z upwards, of some scenes. */
struct projection projection_choose(const struct scene *scenes, size_t count, int dim);

struct place projection_project(const struct projection *projection, const struct lattice *lattice,
                                const struct point *site);

/* The place a fraction of the way from one to another. */
static inline struct place place_between(struct place a, struct place b, double fraction)
{
    return (struct place){a.x + (b.x - a.x) * fraction, a.y + (b.y - a.y) * fraction,
                          a.near + (b.near - a.near) * fraction};
}

#endif
