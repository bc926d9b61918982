/* The measures that look at the walks themselves, as a command lists them. */
#include "verify/claim.h"

#include "engine/analysis/reroot.h"
#include "io/report/describe.h"
#include "lattice/c_turn.h"
#include "lattice/knot.h"
#include "lattice/hypercubic.h"

#include <inttypes.h>

struct inspection {
    struct check_run *run;
    struct model model;
    struct walk walk;
    struct board board;
    int64_t seen, odd; /* walks, and those that stand out */
    int (*inspect)(struct inspection *inspection, const ergosaw_value *result);
};

static int take_walk(void *data, const ergosaw_value *result, bool first)
{
    struct inspection *inspection = data;
    struct context *context = &inspection->run->job->context;
    struct space *space = &inspection->model.space;
    walk_free(&inspection->walk);
    if (!describe_read(result, result, &space->geometry, &inspection->walk))
        return context_no_memory(context);
    if (first || space->steps != inspection->walk.length) {
        space->steps = inspection->walk.length;
        space->origin = inspection->walk.start;
        board_free(&inspection->board);
        if (ensemble_parse(context, value_string(result, "ensemble"), &space->ensemble) ||
            !board_init(&inspection->board, space))
            return context_no_memory(context);
    }
    inspection->seen++;
    return inspection->inspect(inspection, result);
}

static int inspect_walks(struct inspection *inspection, const char *command)
{
    int status = check_run_sweep(inspection->run, command, take_walk, inspection);
    walk_free(&inspection->walk);
    board_free(&inspection->board);
    return status;
}

/* A ring must have a free C-turn that leaves out its last step; a walk only if it has any. */
static int inspect_c_turns(struct inspection *inspection, const ergosaw_value *result)
{
    bool ring = inspection->model.space.ensemble == ENSEMBLE_RING;
    board_load(&inspection->board, &inspection->walk);
    enum c_turns turns = c_turns_of(&inspection->board, inspection->walk.length - ring);
    if (turns == C_TURNS_ALL_OBSTRUCTED || (ring && turns == C_TURNS_NONE)) {
        inspection->odd++;
        check_keep_walk(inspection->run, result, result);
    }
    return ERGOSAW_OK;
}

int measure_c_turns(struct check_run *run)
{
    struct inspection inspection = {.run = run, .inspect = inspect_c_turns};
    int status = inspect_walks(&inspection, run->command);
    text_add(&run->computed, !inspection.seen ? "no walks"
                             : inspection.odd ? "an exception"
                                              : "no exception");
    return status;
}

static int inspect_orientation(struct inspection *inspection, const ergosaw_value *result)
{
    (void)result;
    inspection->odd += walk_area(&inspection->walk) > 0;
    return ERGOSAW_OK;
}

int measure_orientations(struct check_run *run)
{
    struct inspection inspection = {.run = run, .inspect = inspect_orientation};
    int status = inspect_walks(&inspection, run->command);
    text_add(&run->computed, !inspection.seen                    ? "no rings"
                             : inspection.odd == 0               ? "all clockwise"
                             : inspection.odd == inspection.seen ? "all anticlockwise"
                                                                 : "both");
    return status;
}

static int inspect_determinant(struct inspection *inspection, const ergosaw_value *result)
{
    text_printf(check_next_value(inspection->run), "%" PRId64, knot_determinant(&inspection->walk));
    check_keep_walk(inspection->run, result, result);
    return ERGOSAW_OK;
}

int measure_determinant(struct check_run *run)
{
    return inspect_walks(&(struct inspection){.run = run, .inspect = inspect_determinant},
                         run->command);
}

/* The target is the long rectangle, which is the least ring of all. */
static int inspect_moving_root(struct inspection *inspection, const ergosaw_value *result)
{
    struct context *context = &inspection->run->job->context;
    struct text moves = {0};
    struct walk rectangle;
    bool freed = false;
    int half = inspection->walk.length / 2;
    format_cell(ergosaw_value_get(result, "moves"), &moves);
    int status = walk_init(&rectangle, 2 * half)
                     ? moves_parse(context, text_string(&moves), &inspection->model.moves)
                     : context_no_memory(context);
    for (int i = 0; !status && i < 2 * half; i++)
        rectangle.steps[i] = (uint8_t)direction_along(i % half == half - 1, i >= half);
    if (!status)
        status = reroot_reaches(context, &inspection->model, &inspection->walk, &rectangle, &freed);
    text_add(check_next_value(inspection->run), freed ? "freed" : "still trapped");
    walk_free(&rectangle);
    text_free(&moves);
    return status;
}

int measure_moving_root(struct check_run *run)
{
    return inspect_walks(&(struct inspection){.run = run, .inspect = inspect_moving_root},
                         run->command);
}
