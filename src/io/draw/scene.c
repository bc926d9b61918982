#include "io/draw/scene.h"

#include "io/walks/notation.h"
#include "lattice/hypercubic.h"

#include <stdlib.h>

/* A wall further off than this would dwarf the walk. */
enum { WALL_REACH = 12 };

static void find_bounds(struct scene *scene, const struct geometry *geometry)
{
    struct bounds *bounds = &scene->bounds;
    bounds->low = bounds->high = scene->sites[0];
    for (int axis = 0; axis < scene->dim; axis++) {
        int32_t *low = &bounds->low.x[axis], *high = &bounds->high.x[axis];
        for (int i = 1; i <= scene->walk->length; i++) {
            int32_t x = scene->sites[i].x[axis];
            *low = x < *low ? x : *low;
            *high = x > *high ? x : *high;
        }
        int up = direction_along(axis, false), down = direction_opposite(up);
        int32_t below = geometry_room(geometry, &bounds->low, axis, true);
        int32_t above = geometry_room(geometry, &bounds->high, axis, false);
        bounds->wall[down] = below <= WALL_REACH;
        bounds->wall[up] = above <= WALL_REACH;
        *low -= bounds->wall[down] ? below : 0;
        *high += bounds->wall[up] ? above : 0;
    }
}

bool scene_init(struct scene *scene, const struct walk *walk, const struct geometry *geometry)
{
    size_t sites = (size_t)walk->length + 1;
    *scene =
        (struct scene){.walk = walk,
                       .dim = geometry->dim,
                       .ring = written_closed(walk),
                       .sites = calloc(sites, sizeof *scene->sites),
                       .contacts = calloc(sites * (size_t)geometry->dim, sizeof *scene->contacts)};
    struct space space = {*geometry, scene->ring ? ENSEMBLE_RING : ENSEMBLE_FIXED, walk->start,
                          walk->length};
    struct board board;
    if (!scene->sites || !scene->contacts || !board_init(&board, &space)) {
        scene_free(scene);
        return false;
    }
    walk_sites(walk, &geometry->lattice, scene->sites);
    find_bounds(scene, geometry);
    board_load(&board, walk);
    for (int from = 0; from <= walk->length - scene->ring; from++) {
        for (int axis = 0; axis < scene->dim; axis++) {
            int to = board_look(&board, from, direction_along(axis, false)), gap = abs(to - from);
            if (to < BOARD_WALL && gap > 1 && !(scene->ring && gap == walk->length - 1))
                scene->contacts[scene->contact_count++] = (struct contact){from, to};
        }
    }
    board_free(&board);
    return true;
}

void scene_free(struct scene *scene)
{
    free(scene->sites);
    free(scene->contacts);
    *scene = (struct scene){0};
}
