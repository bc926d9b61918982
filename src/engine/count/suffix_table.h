/* All the ways for a walk to take its last few steps, tried at once.
 *
 * Each suffix is a column. Each site near the tip has a row that marks the suffixes that run into
 * it, and so has each wall. The suffixes of a prefix are what is left after combining the rows of
 * its sites: a few vector operations in place of hundreds of branches. For a plain count a column
 * is a bit; for contacts it is a byte, which adds up the contacts and saturates on a collision. */
#ifndef ENGINE_COUNT_SUFFIX_TABLE_H
#define ENGINE_COUNT_SUFFIX_TABLE_H

#include "lattice/packed_site.h"

struct suffix_table {
    int steps; /* 0 where suffixes are of no use */
    bool contacts, popcount;
    int dim, radius;
    size_t columns, width; /* and the vectors in a row */
    simd_bytes *rows;      /* the base row, the walls' rows, then the sites' */
    simd_bytes *sum;
    uint16_t *row_of; /* by a site's place from the tip */
    int32_t stride[MAX_DIRECTIONS], centre;
};

/* The steps that suffixes cover in a space. */
int suffix_table_steps(const struct space *space, bool contacts);

/* Returns false when memory runs out. Free them either way. */
bool suffix_table_init(struct suffix_table *suffixes, const struct space *space, bool contacts);
void suffix_table_free(struct suffix_table *suffixes);

/* Adds `weight` for each suffix of the prefix on the board: to tally[0], or with contacts to the
 * bin of the contacts that it adds. */
void suffix_table_count(const struct suffix_table *suffixes, const struct board *board,
                        int64_t weight, int64_t *tally);

#endif
