/* The region that holds the walks: each axis is unbounded, has one wall, or has two. */
#ifndef LATTICE_GEOMETRY_H
#define LATTICE_GEOMETRY_H

#include "base/context.h"
#include "base/strings.h"
#include "lattice/direction.h"

enum {
    WIDTH_UNBOUNDED = -1, /* no wall */
    WIDTH_ONE_WALL = -2,  /* coordinates from 0 up */
    MAX_COORDINATE = 1000000,
    ROOM_UNLIMITED = INT32_MAX,
};

struct geometry {
    int dim;
    int32_t width[MAX_DIM]; /* coordinates 0..width, or one of the two values above */
};

/* Reads a name such as "strip:2". `dim` is the user's choice or 0; `implied_dim` is the least
 * dimension that the rest of the input needs, or 0. */
int geometry_parse(struct context *context, const char *name, int dim, int implied_dim,
                   struct geometry *geometry);

/* An example of each kind of name in turn, for help; NULL past the last. */
const char *geometry_example(int row);

/* The usual name, which geometry_parse reads back. */
struct phrase geometry_name(const struct geometry *geometry);

bool geometry_contains(const struct geometry *geometry, const struct point *site);

/* The steps that can be taken from a site in one direction, or ROOM_UNLIMITED. */
int32_t geometry_room(const struct geometry *geometry, const struct point *site, int direction);

/* The number of axes with a wall. */
int geometry_confined_axes(const struct geometry *geometry);

/* The number of sites, or INFINITY. */
double geometry_volume(const struct geometry *geometry);

/* Reads "0,1", and says how many coordinates it had. */
bool point_parse(const char *text, struct point *point, int *dim);
struct phrase point_name(const struct point *point, int dim);

#endif
