/* A walk that falls short in a box is lengthened by kinks, two steps at a time; that keeps its
 * ends and leaves a ring unknotted. Only a small box that defeats this is searched in full. */
#include "mc/sampler/start.h"

#include "engine/enumerate/backtrack.h"
#include "mc/sampler/polymer.h"
#include "lattice/hypercubic.h"

#include <stdlib.h>

enum { SEARCHED_VOLUME = 40 };

struct growth {
    struct polymer polymer; /* only its table of sites is used */
    struct walk *walk;
    int length, beads;
};

/* Whether a step from a site leads to an empty one, which is stored. */
static bool is_open(const struct growth *growth, struct site from, int step, struct site *to)
{
    *to = polymer_beside(&growth->polymer, from, step);
    return polymer_inside(&growth->polymer, *to, step) &&
           polymer_find(&growth->polymer, *to) == NO_BEAD;
}

static void occupy(struct growth *growth, struct site site)
{
    polymer_place(&growth->polymer, (uint32_t)growth->beads++, site);
}

/* Takes the lowest open direction for as long as there is one, and leaves an even number to go. */
static void draw_serpentine(struct growth *growth, struct site site)
{
    int steps = growth->walk->length;
    for (int step = 0; growth->length < steps && step < growth->polymer.directions; step++) {
        struct site next;
        if (!is_open(growth, site, step, &next))
            continue;
        occupy(growth, site = next);
        growth->walk->steps[growth->length++] = (uint8_t)step;
        step = -1;
    }
    if ((steps - growth->length) % 2 && growth->length) {
        polymer_lift(&growth->polymer, (uint32_t)--growth->beads);
        growth->length--;
    }
}

/* The direction with the most room from the origin, off the axis of another. */
static int roomiest(const struct space *space, int other, int *room)
{
    int best = 0;
    *room = -1;
    for (int step = 0; step < space_directions(space); step++) {
        int32_t here = geometry_room(&space->geometry, &space->origin, direction_axis(step), direction_sign(step) < 0);
        if (here > *room && (other == NO_DIRECTION || direction_perpendicular(step, other))) {
            *room = here;
            best = step;
        }
    }
    return best;
}

/* As near to a square as the room allows. */
static void draw_rectangle(struct growth *growth, struct site site)
{
    const struct space *space = &growth->polymer.space;
    int half = space->steps / 2, sides[2], steps[2];
    steps[0] = roomiest(space, NO_DIRECTION, &sides[0]);
    steps[1] = roomiest(space, steps[0], &sides[1]);
    sides[1] = sides[1] < half / 2 ? sides[1] : half / 2;
    sides[0] = sides[0] < half - sides[1] ? sides[0] : half - sides[1];
    for (int side = 0; side < 4 && sides[1] > 0; side++) {
        int step = side < 2 ? steps[side] : direction_opposite(steps[side - 2]);
        for (int i = 0; i < sides[side % 2]; i++) {
            growth->walk->steps[growth->length++] = (uint8_t)step;
            site = polymer_beside(&growth->polymer, site, step);
            if (polymer_find(&growth->polymer, site) == NO_BEAD)
                occupy(growth, site);
        }
    }
}

/* Goes along the walk and puts a kink on each bond that can take one, new bonds included. The steps
 * still to be visited wait at the back of the array, and the gap before them is what is missing. */
static void add_kinks(struct growth *growth, struct site site)
{
    uint8_t *steps = growth->walk->steps;
    int total = growth->walk->length, done = 0, next = total - growth->length;
    for (int i = growth->length - 1; i >= 0; i--)
        steps[next + i] = steps[i];
    while (next < total) {
        int along = steps[next], out = next - done < 2 ? growth->polymer.directions : 0;
        struct site near, far;
        while (out < growth->polymer.directions &&
               !(is_open(growth, site, out, &near) && is_open(growth, near, along, &far) &&
                 direction_perpendicular(out, along)))
            out++;
        if (out == growth->polymer.directions) {
            steps[done++] = steps[next++];
            site = polymer_beside(&growth->polymer, site, along);
            continue;
        }
        occupy(growth, near);
        occupy(growth, far);
        steps[next] = (uint8_t)direction_opposite(out);
        steps[--next] = (uint8_t)along;
        steps[--next] = (uint8_t)out;
    }
    growth->length = done;
}

static int take_first(void *data, const struct board *board)
{
    walk_copy(data, &board->walk);
    return VISIT_DONE;
}

int start_find(struct context *context, const struct space *space, struct walk *walk)
{
    bool ring = space->ensemble == ENSEMBLE_RING;
    double volume = geometry_volume(&space->geometry);
    struct growth growth = {.walk = walk};
    if (!polymer_init(&growth.polymer, space))
        return context_no_memory(context);
    walk->start = space->origin;
    struct site origin = polymer_site(&growth.polymer, &space->origin);
    occupy(&growth, origin);
    (ring ? draw_rectangle : draw_serpentine)(&growth, origin);
    add_kinks(&growth, origin);
    polymer_free(&growth.polymer);
    if (growth.length == space->steps)
        return ERGOSAW_OK;

    bool hopeless = space->steps + !ring > volume || (ring && growth.length == 0);
    if (!hopeless && volume > SEARCHED_VOLUME)
        return context_fail(context, ERGOSAW_ELIMIT,
                            "found no walk of %d steps to start from in %s; give one with --start",
                            space->steps, geometry_name(&space->geometry).text);
    int status = hopeless ? ERGOSAW_OK : backtrack_each_walk(context, space, 0, take_first, walk);
    if (status)
        return status == VISIT_DONE ? ERGOSAW_OK : status;
    return context_fail(context, ERGOSAW_EINPUT,
                        "the %s ensemble of %s has no walk of %d steps; take a shorter walk or a "
                        "wider geometry",
                        ensemble_name(space->ensemble), geometry_name(&space->geometry).text,
                        space->steps);
}
