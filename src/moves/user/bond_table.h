/* The step between two sites that the user's code gives, wrapped or not, in one look. It answers as
 * geometry_direction does, which tries each bond in turn. */
#ifndef MOVES_USER_BOND_TABLE_H
#define MOVES_USER_BOND_TABLE_H

#include "lattice/geometry.h"

enum { BOND_SLOT_BITS = 8, BOND_SLOTS = 1 << BOND_SLOT_BITS, BOND_KEY_BITS = 10 };

struct bond_table {
    struct geometry geometry;
    bool periodic;
    uint64_t key[BOND_SLOTS]; /* 0 in an empty slot */
    uint8_t direction[BOND_SLOTS];
};

void bond_table_init(struct bond_table *table, const struct geometry *geometry);

/* The difference of two coordinates; along a period, the one nearest to 0. */
static inline int64_t bond_table_gap(const struct bond_table *table, int axis, int from, int to)
{
    int64_t gap = (int64_t)to - from, period = table->geometry.period[axis];
    if (!period || (2 * gap <= period && 2 * gap > -period))
        return gap;
    gap = (gap % period + period) % period;
    return 2 * gap > period ? gap - period : gap;
}

/* The vector between two sites as one word, or 0 if it is far too long for a bond. */
static inline uint64_t bond_table_key(const struct bond_table *table, const int *from,
                                      const int *to)
{
    uint64_t key = 1, all_digits = 0;
    for (int axis = 0; axis < table->geometry.dim; axis++) {
        int64_t gap = bond_table_gap(table, axis, from[axis], to[axis]);
        uint64_t digit = (uint64_t)(gap + (1 << (BOND_KEY_BITS - 1)));
        all_digits |= digit;
        key = key << BOND_KEY_BITS | digit;
    }
    return all_digits >> BOND_KEY_BITS ? 0 : key;
}

/* The slot that holds a key, or else the empty one where it belongs. */
static inline unsigned bond_table_slot(const struct bond_table *table, uint64_t key)
{
    unsigned slot = (unsigned)(key * 0x9e3779b97f4a7c15U >> (64 - BOND_SLOT_BITS));
    while (table->key[slot] != key && table->key[slot])
        slot = (slot + 1) % BOND_SLOTS;
    return slot;
}

/* NO_DIRECTION if the sites do not touch. */
static inline int bond_table_step(const struct bond_table *table, const int *from, const int *to)
{
    unsigned slot = bond_table_slot(table, bond_table_key(table, from, to));
    return table->key[slot] ? table->direction[slot] : NO_DIRECTION;
}

#endif
