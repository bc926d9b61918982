/* The layout of a suffix table, shared by the code that builds it and the code that reads it. */
#ifndef ENGINE_COUNT_SUFFIX_LAYOUT_H
#define ENGINE_COUNT_SUFFIX_LAYOUT_H

#include "lattice/packed_site.h"

/* What the walks are counted by. */
enum suffix_score { SCORE_NONE, SCORE_CONTACTS, SCORE_LEVEL };

enum column_form { COLUMN_BIT, COLUMN_BYTE, COLUMN_WIDE };

struct suffix_table {
    int steps; /* 0 where a table is of no use */
    enum column_form form;
    const struct energy *energy; /* NULL unless levels are counted */
    int64_t unit, offset;        /* a column's value v stands for the score offset + v unit */
    bool popcount;

    /* Places are numbered within a cube round the end of the prefix. */
    int radius; /* no site further than this, summed over the axes, matters */
    int32_t stride[MAX_BONDS], centre;
    packed_site packed_bond[MAX_BONDS];
    uint32_t *row_of; /* the first row of each place, or 0; it has one for each kind */
    int kinds;        /* of site: the letters that a prefix has */
    uint8_t kind_of[ENERGY_LETTERS];

    size_t columns, width; /* and the vectors in a row */
    size_t row_count;
    simd_bytes *rows, *sum;
};

/* Rows are whole blocks of vectors, each of which is summed in registers. */
enum { BLOCK = 4, BYTE_COLLISION = UINT8_MAX };

/* Wide columns cannot saturate, since scores may cancel. So such a row begins with a bit for each
 * column, which takes one vector for every so many vectors of scores. */
enum { WIDE_VECTORS_A_BIT_VECTOR = 16 };

static inline size_t suffix_bit_vectors(const struct suffix_table *table)
{
    return table->form == COLUMN_WIDE ? table->width / (WIDE_VECTORS_A_BIT_VECTOR + 1)
                                      : table->width;
}

/* A coordinate of a prefix must fit a packed site, and a suffix goes only so far along an axis. */
enum { MAX_PACKED_REACH = PACKED_SITE_BIAS - 8, MAX_SUFFIX_REACH = 12 };

/* The base row has what each suffix scores by itself. Then come a row for each last step of the
 * prefix, which may make a bend; the walls' rows; and the places'. */
enum {
    BASE_ROW,
    FIRST_JOINT_ROW,
    FIRST_WALL_ROW = FIRST_JOINT_ROW + MAX_BONDS,
    FIRST_PLACE_ROW = FIRST_WALL_ROW + 2 * MAX_DIM * MAX_SUFFIX_REACH
};

static inline size_t suffix_wall_row(int axis, bool down, int room)
{
    int row = FIRST_WALL_ROW + (2 * axis + down) * MAX_SUFFIX_REACH + room;
    return (size_t)row;
}

#endif
