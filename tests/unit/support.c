#include "support.h"

#include "engine/enumerate/prefixes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct context *test_context(void)
{
    static struct context context;
    if (!context.threads) {
        context_init(&context);
        context.threads = 2;
    }
    return &context;
}

uint64_t test_seed(void)
{
    const char *seed = getenv("ERGOSAW_SEED");
    return seed ? strtoull(seed, NULL, 10) : 1;
}

struct model test_model(int dim, const char *geometry, const char *ensemble, const char *origin,
                        const char *moves, int steps)
{
    struct context *context = test_context();
    struct model model = {.space.steps = steps};
    assert_ok(geometry_parse(context, geometry, dim, 0, &model.space.geometry));
    assert_ok(ensemble_parse(context, ensemble, &model.space.ensemble));
    ck_assert(!origin || point_parse(origin, &model.space.origin, &dim));
    assert_ok(moves_parse(context, moves, &model.moves));
    assert_ok(space_check(&model.space, context));
    assert_ok(moves_check(&model.moves, model.space.ensemble, context));
    return model;
}

static int below(struct random *random, int count)
{
    return (int)random_below(random, (uint64_t)count);
}

static struct space random_space(struct random *random)
{
    static const int dims[] = {2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 5, 6};
    static const enum ensemble ensembles[] = {ENSEMBLE_FIXED, ENSEMBLE_FIXED, ENSEMBLE_FREE,
                                              ENSEMBLE_FREE, ENSEMBLE_RING};
    struct space space = {.geometry.dim = dims[below(random, COUNT_OF(dims))]};
    space.ensemble = ensembles[below(random, COUNT_OF(ensembles))];
    int dim = space.geometry.dim, confined = below(random, dim + 1);
    for (int axis = 0; axis < MAX_DIM; axis++) {
        space.geometry.width[axis] = WIDTH_UNBOUNDED;
        if (axis < dim - confined || axis >= dim)
            continue;
        int width = below(random, 12) ? 1 + below(random, dim > 3 ? 2 : 4) : 0;
        bool one_wall = space.ensemble != ENSEMBLE_FREE && below(random, 5) == 0;
        space.geometry.width[axis] = one_wall ? WIDTH_ONE_WALL : width;
        if (space.ensemble != ENSEMBLE_FREE)
            space.origin.x[axis] = below(random, width + 1);
    }
    return space;
}

struct model test_random_model(struct random *random, double max_walks)
{
    struct model model = {.space = random_space(random)};
    struct space *space = &model.space;
    for (int wanted = 1 + below(random, 3); wanted > 0;) {
        /* The first seven rows are the paper's moves, which deserve most of the draws. */
        int rows = 0;
        while (moves_row(rows))
            rows++;
        int row = below(random, below(random, 3) ? 7 : rows);
        if (moves_row(row)->one_way || !(moves_row(row)->ensembles >> space->ensemble & 1))
            continue;
        model.moves.chosen |= 1U << row;
        wanted--;
    }
    bool ring = space->ensemble == ENSEMBLE_RING;
    int longest = ring ? 4 : 0;
    double volume = geometry_volume(&space->geometry);
    for (struct extent extent; longest < 36 && longest < volume; longest = space->steps) {
        space->steps = longest + 1 + ring;
        assert_ok(extent_estimate(test_context(), space, &extent));
        if (extent.walks > max_walks)
            break;
    }
    /* Mostly the longest walks that fit, but sometimes the very shortest. */
    space->steps = below(random, 6) ? longest : below(random, longest + 1);
    if (ring)
        space->steps = space->steps < 4 ? 4 : space->steps / 2 * 2;
    return model;
}

const char *test_model_name(const struct model *model)
{
    static char name[512];
    const struct space *space = &model->space;
    struct text moves = {0};
    moves_name(&model->moves, &moves);
    snprintf(name, sizeof name, "-d %d -g %s -e %s --origin %s -m %s -n %d", space->geometry.dim,
             geometry_name(&space->geometry).text, ensemble_name(space->ensemble),
             point_name(&space->origin, space->geometry.dim).text, text_string(&moves),
             space->steps);
    text_free(&moves);
    return name;
}

struct walk test_walk(const char *start, const char *letters)
{
    struct walk walk;
    int dim;
    ck_assert(walk_init(&walk, (int)strlen(letters)));
    ck_assert(walk_read_letters(&walk, letters));
    ck_assert(!start || point_parse(start, &walk.start, &dim));
    return walk;
}
