/* All the ways for a walk to take its last few steps, tried at once.
 *
 * Each such suffix is a column. Each place near the end of the prefix has a row that says what a
 * site there does to each suffix, and so has each wall. Combining the rows of a prefix takes a few
 * vector operations in place of hundreds of branches. A column takes one of three forms:
 *
 *   a bit       set by a collision; for a plain count
 *   a byte      adds up a small score, and saturates on a collision
 *   16 bits     the same for a score that may be large or negative */
#ifndef ENGINE_COUNT_SUFFIX_TABLE_H
#define ENGINE_COUNT_SUFFIX_TABLE_H

#include "engine/count/suffix_layout.h"

/* The steps that a table can cover; 0 for rings, periods, sticky walls and long walks. */
int suffix_table_steps(const struct space *space, enum suffix_score score);

/* `steps` is 0 or what suffix_table_steps gives. Returns false when memory runs out. Free the table
 * either way. */
bool suffix_table_init(struct suffix_table *table, const struct space *space,
                       enum suffix_score score, int steps);
void suffix_table_free(struct suffix_table *table);

#endif
