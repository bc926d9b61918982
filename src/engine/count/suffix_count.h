/* Counts the suffixes of a prefix from a suffix table. */
#ifndef ENGINE_COUNT_SUFFIX_COUNT_H
#define ENGINE_COUNT_SUFFIX_COUNT_H

#include "engine/count/suffix_table.h"

/* For each suffix of the prefix on the board, adds `weight` to bins[s], where s is the score that
 * the suffix adds; that may be negative. */
void suffix_table_count(const struct suffix_table *table, const struct board *board, int64_t weight,
                        int64_t *bins);

#endif
