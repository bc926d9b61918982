/* What there is to draw, in the terminal or as SVG. */
#ifndef IO_DRAW_PICTURE_H
#define IO_DRAW_PICTURE_H

#include "lattice/walk.h"

struct picture {
    const struct walk *walk; /* or ring; one that meets itself or a wall is drawn as it lies */
    const struct geometry *geometry;
    const char *caption;         /* for a sheet; or NULL */
    const struct energy *energy; /* or NULL; it shows if it has a letter for each site */
};

#endif
