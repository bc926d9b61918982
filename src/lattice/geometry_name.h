/* Geometries as the options name them. */
#ifndef LATTICE_GEOMETRY_NAME_H
#define LATTICE_GEOMETRY_NAME_H

#include "lattice/geometry.h"

/* Any of the strings may be NULL. */
struct geometry_words {
    const char *lattice, *bonds;
    const char *region; /* such as "strip:2" */
    int dim;            /* the user's choice, or 0 */
    int implied_dim;    /* the least that the rest of the input needs, or 0 */
};

int geometry_parse(struct context *context, const struct geometry_words *words,
                   struct geometry *geometry);

/* An example of each kind of name in turn, for help; NULL past the last. */
const char *geometry_example(int row);

/* The region's usual name, which geometry_parse reads back. */
struct phrase geometry_name(const struct geometry *geometry);

#endif
