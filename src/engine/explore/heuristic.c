#include "engine/explore/heuristic.h"

#include <stdlib.h>

bool heuristic_table_init(struct heuristic_table *table, const struct space *space)
{
    *table =
        (struct heuristic_table){.start_varies = space_start_varies(space),
                                 .sums = calloc((size_t)space->steps + 1, sizeof *table->sums)};
    const struct lattice *lattice = space_lattice(space);
    for (int axis = 1; axis < lattice->dim; axis++)
        table->height_cost[axis] = table->start_varies && space->geometry.width[axis] >= 0 ? 2 : 0;
    for (int direction = 0; direction < lattice->directions; direction++) {
        struct point deviation = point_difference(&lattice->bond[direction], &lattice->bond[0]);
        table->cost[direction] = (int)(lattice_norm_squared(lattice, &deviation) + 1) / 2;
        for (int axis = 0; axis < lattice->dim; axis++)
            table->cost[direction] += table->height_cost[axis] * lattice->bond[direction].x[axis];
    }
    return table->sums != NULL;
}

void heuristic_table_free(struct heuristic_table *table)
{
    free(table->sums);
    table->sums = NULL;
}

static void add_height(const struct heuristic_table *table, const struct point *site, int length,
                       struct heuristic *heuristic)
{
    for (int axis = 0; axis < MAX_DIM; axis++) {
        int64_t lag = (int64_t)table->height_cost[axis] * site->x[axis];
        heuristic->lag += lag;
        heuristic->moment += lag * (length + 1);
    }
}

struct heuristic heuristic_table_read(struct heuristic_table *table, const struct walk *walk)
{
    struct heuristic_sum sum = {0};
    for (int i = 0; i < walk->length; i++) {
        int cost = table->cost[walk->steps[i]];
        sum.bends += i > 0 && walk->steps[i] != walk->steps[i - 1];
        sum.lag += cost;
        sum.moment += (int64_t)cost * (walk->length - i);
        table->sums[i + 1] = sum;
    }
    table->whole = (struct heuristic){sum.bends, sum.lag, sum.moment};
    add_height(table, &walk->start, walk->length, &table->whole);
    return table->whole;
}

/* The edited walk as it is put together, from its first step on. */
struct edited_walk {
    struct heuristic heuristic;
    int length, last_step;
};

/* Appends the old steps from..to-1. */
static inline void keep_steps(const struct heuristic_table *table, const struct walk *old, int from,
                              int to, struct edited_walk *made)
{
    if (from == to)
        return;
    const struct heuristic_sum *sums = table->sums;
    int64_t lag = sums[to].lag - sums[from].lag;
    made->heuristic.bends += sums[to].bends - sums[from + 1].bends +
                             (made->length > 0 && made->last_step != old->steps[from]);
    made->heuristic.lag += lag;
    made->heuristic.moment += sums[to].moment - sums[from].moment + lag * (from - made->length);
    made->length += to - from;
    made->last_step = old->steps[to - 1];
}

struct heuristic heuristic_of_edit(const struct heuristic_table *table, const struct board *board,
                                   const struct edit *edit)
{
    const struct walk *old = &board->walk;
    struct edited_walk made = {0};
    int from = 0;
    for (int k = 0; k < edit->splices; k++) {
        const struct splice *splice = &edit->splice[edit->reversed ? edit->splices - 1 - k : k];
        int at = edit->reversed ? old->length - splice->at - splice->removed : splice->at;
        keep_steps(table, old, from, at, &made);
        for (int i = 0; i < splice->added; i++) {
            int step = edit->reversed ? direction_opposite(splice->steps[splice->added - 1 - i])
                                      : splice->steps[i];
            made.heuristic.bends += made.length > 0 && made.last_step != step;
            made.heuristic.lag += table->cost[step];
            made.heuristic.moment += (int64_t)table->cost[step] * (old->length - made.length++);
            made.last_step = step;
        }
        from = at + splice->removed;
    }
    keep_steps(table, old, from, old->length, &made);
    if (table->start_varies) {
        struct point shift = edit_shift(edit, board);
        add_height(table, &old->start, old->length, &made.heuristic);
        add_height(table, &shift, old->length, &made.heuristic);
    }
    return made.heuristic;
}
