/* What a picture of a walk shows, in lattice coordinates, whatever it is then drawn on. */
#ifndef IO_DRAW_SCENE_H
#define IO_DRAW_SCENE_H

#include "lattice/walk.h"
#include "lattice/hypercubic.h"

/* The box that a picture covers. */
struct bounds {
    struct point low, high;
    /* For each direction, whether a wall lies just beyond that face of the box. */
    bool wall[MAX_DIRECTIONS];
};

struct scene {
    const struct walk *walk;
    int dim;
    bool ring;
    struct point *sites; /* the walk's length + 1 */
    struct contact {
        int from, to; /* the second site is the higher along their axis */
    } * contacts;
    size_t contact_count;
    struct bounds bounds; /* round the walk, and out to each wall that is near it */
};

/* Takes a valid walk or ring, which must outlive the scene. Returns false when memory runs out.
 * Freeing a zeroed or failed one is harmless. */
bool scene_init(struct scene *scene, const struct walk *walk, const struct geometry *geometry);
void scene_free(struct scene *scene);

#endif
