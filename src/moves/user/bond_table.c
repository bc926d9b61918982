#include "moves/user/bond_table.h"

#include <assert.h>

void bond_table_init(struct bond_table *table, const struct geometry *geometry)
{
    *table = (struct bond_table){.geometry = *geometry, .periodic = geometry_is_periodic(geometry)};
    const struct point zero = {{0}};
    for (int direction = 0; direction < geometry->lattice.directions; direction++) {
        uint64_t key = bond_table_key(table, zero.x, geometry->lattice.bond[direction].x);
        unsigned slot = bond_table_slot(table, key);
        assert(key && !table->key[slot]); /* a period keeps a site's neighbours apart */
        table->key[slot] = key;
        table->direction[slot] = (uint8_t)direction;
    }
}
