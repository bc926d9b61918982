/* How far a walk is from the rod, in three measures that an edit changes in a time proportional
 * to its own size. A long walk has millions of edits, and this ranks them without making them. */
#ifndef ENGINE_EXPLORE_HEURISTIC_H
#define ENGINE_EXPLORE_HEURISTIC_H

#include "moves/move.h"

/* Site i lags by how much less than i it has gone along the rod, and by twice its height above the
 * lower walls if the first site is free to move between them. All three are zero for the rod. */
struct heuristic {
    int bends;
    int64_t lag;    /* of the last site */
    int64_t moment; /* the sum of every site's lag */
};

/* Running sums over the first i steps of one walk. */
struct heuristic_sum {
    int32_t bends, lag;
    int64_t moment;
};

struct heuristic_table {
    int cost[MAX_BONDS];      /* what a step adds to the lag */
    int height_cost[MAX_DIM]; /* what a unit of height adds */
    bool start_varies;
    struct heuristic_sum *sums;
    struct heuristic whole; /* of the walk last read */
};

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool heuristic_table_init(struct heuristic_table *table, const struct space *space);
void heuristic_table_free(struct heuristic_table *table);

/* Measures a walk, and gets ready for its edits. */
struct heuristic heuristic_table_read(struct heuristic_table *table, const struct walk *walk);

/* Measures the result of an edit of the walk last read, which is on the board. */
struct heuristic heuristic_of_edit(const struct heuristic_table *table, const struct board *board,
                                   const struct edit *edit);

/* What finding and measuring an edit costs, in the units of a search tree's work. */
static inline uint64_t heuristic_work(const struct edit *edit)
{
    return 16 + 4 * (uint64_t)edit->splice[0].added;
}

#endif
