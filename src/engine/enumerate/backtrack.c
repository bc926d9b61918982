#include "engine/enumerate/backtrack.h"

#include "base/system.h"

#include <stdlib.h>

/* A box with more empty sites than this seldom traps a walk early enough to be worth the look. */
enum { MAX_SPARE = 8 };

bool backtrack_init(struct backtrack *backtrack, const struct space *space,
                    const struct symmetry *symmetry)
{
    double spare = geometry_volume(&space->geometry) - space->steps - 1;
    bool ring = space->ensemble == ENSEMBLE_RING;
    *backtrack = (struct backtrack){.symmetry = symmetry,
                                    .guided = ring || spare <= MAX_SPARE,
                                    .spare = spare <= MAX_SPARE ? (int)spare + ring : MAX_SPARE,
                                    .axes = system_private_new((size_t)space->steps + 1, 1),
                                    .end = space->origin};
    if (!backtrack->axes || !board_init(&backtrack->board, space)) {
        backtrack_free(backtrack);
        return false;
    }
    symmetry_canonical_table(symmetry, &space->origin, &backtrack->table);
    return true;
}

void backtrack_free(struct backtrack *backtrack)
{
    board_free(&backtrack->board);
    free(backtrack->axes);
    backtrack->axes = NULL;
}

void backtrack_load(struct backtrack *backtrack, const struct walk *prefix)
{
    if (point_compare(&backtrack->table.start, &prefix->start) != 0)
        symmetry_canonical_table(backtrack->symmetry, &prefix->start, &backtrack->table);
    board_load(&backtrack->board, prefix);
    backtrack->end = prefix->start;
    for (int i = 0; i < prefix->length; i++) {
        backtrack->axes[i + 1] =
            (uint8_t)(backtrack->axes[i] | 1U << direction_axis(prefix->steps[i]));
        point_step(&backtrack->end, prefix->steps[i]);
    }
}

/* Keeps the steps after which a ring can still close. */
static unsigned guide_ring(const struct backtrack *backtrack, unsigned steps, int left)
{
    const struct point *root = &backtrack->board.walk.start;
    int64_t distance = point_distance(&backtrack->end, root);
    if (distance > left || !board_exits(&backtrack->board, 0))
        return left == 1 && distance == 1 ? 1U << point_direction(&backtrack->end, root) : 0;
    if (distance < left)
        return steps;
    unsigned homewards = 0;
    for (int axis = 0; axis < MAX_DIM; axis++)
        if (backtrack->end.x[axis] != root->x[axis])
            homewards |= 1U << direction_along(axis, backtrack->end.x[axis] > root->x[axis]);
    return left == 1 ? homewards : steps & homewards;
}

unsigned backtrack_guide(const struct backtrack *backtrack, unsigned steps)
{
    int left = backtrack->board.space.steps - backtrack->board.walk.length;
    if (backtrack->spare < 0)
        return 0;
    if (backtrack->board.closing >= 0)
        return guide_ring(backtrack, steps, left);
    return (steps & (steps - 1)) && !board_has_room(&backtrack->board, left) ? 0 : steps;
}

struct enumeration {
    struct context *context;
    struct backtrack backtrack;
    int (*visit)(void *data, const struct board *board);
    void *data;
    uint64_t prefixes, walks;
    double expected;
};

static int descend(struct enumeration *enumeration)
{
    struct backtrack *backtrack = &enumeration->backtrack;
    int status = ERGOSAW_OK;
    if (++enumeration->prefixes % 4096 == 0) {
        double done =
            enumeration->expected > 0 ? (double)enumeration->walks / enumeration->expected : -1;
        status = context_poll(enumeration->context, "listing walks", done < 1 ? done : 1);
    }
    if (!status && backtrack->board.walk.length == backtrack->board.space.steps) {
        enumeration->walks++;
        return enumeration->visit(enumeration->data, &backtrack->board);
    }
    for (unsigned steps = status ? 0 : backtrack_children(backtrack); steps && !status;
         steps &= steps - 1) {
        backtrack_push(backtrack, __builtin_ctz(steps));
        status = descend(enumeration);
        backtrack_pop(backtrack);
    }
    return status;
}

int backtrack_each_walk(struct context *context, const struct space *space, double expected,
                        int (*visit)(void *data, const struct board *board), void *data)
{
    struct enumeration enumeration = {
        .context = context, .visit = visit, .data = data, .expected = expected};
    if (!backtrack_init(&enumeration.backtrack, space, NULL))
        return context_no_memory(context);
    int status = ERGOSAW_OK;
    for (uint64_t index = 0; index < space_starts(space) && !status; index++) {
        backtrack_load(&enumeration.backtrack, &(struct walk){.start = space_start(space, index)});
        status = descend(&enumeration);
    }
    backtrack_free(&enumeration.backtrack);
    return status;
}
