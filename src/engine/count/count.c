/* Backtracking over one walk of each orbit, which leaves the last few steps to suffix_table.c. */
#include "engine/count/count.h"

#include "base/system.h"
#include "engine/count/suffix_table.h"

#include <stdlib.h>
#include <string.h>

struct counter {
    struct context *context;
    struct backtrack backtrack;
    struct suffix_table suffixes;
    bool contacts;
    int bins;
    int64_t *tally;
    unsigned visits;
    int status;
};

/* The contacts that a step from the tip would make. */
static inline int contacts_after(const struct board *board, int step)
{
    int touching = -1;
    for (int direction = 0; direction < board->directions; direction++)
        touching += board_look_twice(board, board->walk.length, step, direction) < BOARD_WALL;
    return touching;
}

/* `tally` is the bin of the present prefix's own contacts. */
static void descend(struct counter *counter, int64_t *tally)
{
    struct backtrack *backtrack = &counter->backtrack;
    int left = backtrack->board.space.steps - backtrack->board.walk.length;
    if (++counter->visits % 4096 == 0 && !counter->status)
        counter->status = context_stopped(counter->context);
    if (left == 0 || counter->status) {
        *tally += backtrack_orbit(backtrack);
    } else if (left == counter->suffixes.steps) {
        /* Every suffix is counted, canonical or not, so each has the weight of the prefix. */
        suffix_table_count(&counter->suffixes, &backtrack->board, backtrack_orbit(backtrack),
                           tally);
    } else {
        for (unsigned steps = backtrack_children(backtrack); steps; steps &= steps - 1) {
            int step = __builtin_ctz(steps);
            /* A ring's last bond was counted as a contact when its last site was placed. */
            bool closes = left == 1 && backtrack->board.closing >= 0;
            int added = !counter->contacts ? 0
                        : closes           ? -1
                                           : contacts_after(&backtrack->board, step);
            backtrack_push(backtrack, step);
            descend(counter, tally + added);
            backtrack_pop(backtrack);
        }
    }
}

static void close_counter(void *worker)
{
    struct counter *counter = worker;
    suffix_table_free(&counter->suffixes);
    backtrack_free(&counter->backtrack);
    free(counter->tally);
    free(counter);
}

static void *open_counter(const struct unit_work *work)
{
    struct counter *counter = system_private_new(1, sizeof *counter);
    if (!counter)
        return NULL;
    counter->context = work->context;
    counter->contacts = work->kind == &contact_units;
    counter->bins = counter->contacts ? space_max_contacts(&work->symmetry->space) + 1 : 1;
    counter->tally = system_private_new((size_t)counter->bins, sizeof(int64_t));
    if (counter->tally &&
        backtrack_init(&counter->backtrack, &work->symmetry->space, work->symmetry) &&
        suffix_table_init(&counter->suffixes, &work->symmetry->space, counter->contacts))
        return counter;
    close_counter(counter);
    return NULL;
}

/* A unit's record is its tally, without the zeros at the end. */
static int count_unit(void *worker, const struct walk *prefix, struct unit_result *result)
{
    struct counter *counter = worker;
    memset(counter->tally, 0, (size_t)counter->bins * sizeof *counter->tally);
    backtrack_load(&counter->backtrack, prefix);
    descend(counter,
            counter->tally + (counter->contacts ? board_contacts(&counter->backtrack.board) : 0));
    unit_write_tally(&result->record, counter->tally, counter->bins);
    return counter->status;
}

const struct unit_kind count_units = {"count", "counting walks", open_counter, count_unit,
                                      close_counter};
const struct unit_kind contact_units = {"contacts", "counting contacts", open_counter, count_unit,
                                        close_counter};

struct total {
    int64_t *tally;
    int bins;
};

static int absorb(void *data, const char *record)
{
    const struct total *total = data;
    return unit_add_tally(&record, total->tally, total->bins) && !*record ? ERGOSAW_OK
                                                                          : ERGOSAW_EINPUT;
}

int count_walks(struct context *context, const struct symmetry *symmetry,
                const struct sharing *sharing, bool contacts, int64_t *tally)
{
    struct total total = {tally, contacts ? space_max_contacts(&symmetry->space) + 1 : 1};
    struct unit_work work = {
        .kind = contacts ? &contact_units : &count_units, .context = context, .symmetry = symmetry};
    return units_run(&work, sharing, absorb, &total, NULL);
}

int count_estimate(struct context *context, const struct symmetry *symmetry, bool contacts,
                   double *walks, double *seconds)
{
    const struct space *space = &symmetry->space;
    struct extent extent;
    double *counts = calloc((size_t)space->steps + 1, sizeof *counts);
    if (!counts)
        return context_no_memory(context);
    int status = extent_estimate_by_length(context, symmetry, &extent, counts);
    /* Measured nanoseconds for a prefix, and for all the suffixes of one. */
    int suffix = suffix_table_steps(space, contacts);
    double prefixes = 0, each = (contacts ? 8.0 : 4.0) * space->geometry.dim;
    for (int depth = 0; depth <= space->steps - suffix; depth++)
        prefixes += counts[depth];
    *walks = extent.walks;
    *seconds = 1e-9 * (prefixes * each + (suffix ? counts[space->steps - suffix] * 130 : 0));
    free(counts);
    return status;
}
