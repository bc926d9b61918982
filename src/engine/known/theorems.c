/* Those on strips are from Caracciolo, Causo, Ferraro, Papinutto and Pelissetto, "Bilocal Dynamics
 * for Self-Avoiding Walks". */
#include "engine/known/theorems.h"

#include "engine/family/neck.h"
#include "engine/known/inclusion.h"

enum {
    SHORTEST_KNOT = 24, /* on the cubic lattice */
    KNOT_ROOM = 3,      /* from its root, such a trefoil needs no more on any side */
};

/* The width of a strip of the square lattice, or WIDTH_ONE_WALL; WIDTH_UNBOUNDED for all else. */
static int32_t strip_width(const struct space *space)
{
    const struct geometry *geometry = &space->geometry;
    bool planar = geometry->dim == 2 && geometry_is_plain(geometry);
    return planar && neck_axis_is_open(geometry, 0) ? geometry->width[1] : WIDTH_UNBOUNDED;
}

static bool starts_from_wall(const struct space *space, int32_t distance)
{
    const struct geometry *geometry = &space->geometry;
    return space->ensemble == ENSEMBLE_FIXED &&
           (geometry_room(geometry, &space->origin, 1, true) == distance ||
            geometry_room(geometry, &space->origin, 1, false) == distance);
}

static bool is_open(const struct space *space)
{
    return space->ensemble != ENSEMBLE_RING && space->steps > 0;
}

static bool is_plane_ring(const struct space *space)
{
    return space->ensemble == ENSEMBLE_RING && space->geometry.dim == 2 && space->steps > 4 &&
           lattice_is_hypercubic(space_lattice(space));
}

static bool can_knot(const struct space *space)
{
    const struct geometry *geometry = &space->geometry;
    if (space->ensemble != ENSEMBLE_RING || geometry->dim != 3 || space->steps < SHORTEST_KNOT ||
        !geometry_is_plain(geometry) || !neck_axis_is_open(geometry, 0))
        return false;
    /* On one axis, one side is enough: the root is then in the trefoil's outermost layer. */
    int cramped_axes = 0;
    for (int axis = 1; axis < geometry->dim; axis++) {
        bool below = geometry_room(geometry, &space->origin, axis, true) >= KNOT_ROOM;
        bool above = geometry_room(geometry, &space->origin, axis, false) >= KNOT_ROOM;
        if (!below && !above)
            return false;
        cramped_axes += below != above;
    }
    return cramped_axes <= 1;
}

static bool can_pass_under_origin(const struct space *space)
{
    return strip_width(space) != WIDTH_UNBOUNDED && starts_from_wall(space, 1) &&
           space->steps >= 4 && space->steps % 2 == 0;
}

static bool has_whole_zigzags(const struct space *space)
{
    int32_t width = strip_width(space);
    return width > 0 && starts_from_wall(space, 0) && (space->steps - 2) % (2 * width + 1) == 0;
}

static bool is_shorter_than_a_kink(const struct space *space)
{
    return is_open(space) && space->steps < 3;
}

static bool is_long_for_strip(const struct space *space)
{
    int64_t layers = strip_width(space) + 1;
    return layers > 1 && space->ensemble == ENSEMBLE_FIXED && space->steps > layers * layers;
}

/* Each holds for its moves, and for any that they include. */
static const struct {
    const char *moves;
    bool (*applies)(const struct space *space);
    const char *reason;
} THEOREMS[] = {
    {"L0,L00,B11,B22", is_open, "no move shifts an end"},
    {"L0,L00,B22", is_plane_ring,
     "a ring in the plane keeps its orientation, though the other one has the same means"},
    {"L0,L00,B22", can_knot, "a ring keeps its knot type"},
    {"L0,L1,B22", can_pass_under_origin, "the end can be caught between the origin and the wall"},
    {"BKE", is_shorter_than_a_kink, "a walk of fewer than 3 steps has no kink-end move"},
    {"BKE", has_whole_zigzags, "a zigzag from wall to wall is frozen"},
    {"pivot", is_long_for_strip, "a long walk in a strip has no room to pivot"},
};

const char *theorems_failure(const struct model *model)
{
    for (size_t i = 0; i < COUNT_OF(THEOREMS); i++)
        if (THEOREMS[i].applies(&model->space) &&
            inclusion_holds(model->moves.chosen, inclusion_bits(THEOREMS[i].moves)))
            return THEOREMS[i].reason;
    return NULL;
}
