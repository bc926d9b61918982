#include "lattice/bond_sums.h"

enum { KEY_BASE = 1024 };
_Static_assert(2 * 4 * MAX_BOND_COORDINATE < KEY_BASE, "a digit holds a sum of four coordinates");

void bond_sums_init(struct bond_sums *sums, const struct lattice *lattice)
{
    int directions = lattice->directions;
    *sums = (struct bond_sums){.directions = directions};
    for (int direction = 0; direction < directions; direction++)
        for (int axis = 0; axis < lattice->dim; axis++)
            sums->key[direction] =
                sums->key[direction] * KEY_BASE + lattice->bond[direction].x[axis];
    for (int a = 0; a < directions; a++) {
        for (int b = 0; b <= a; b++) {
            int64_t both = sums->key[a] + sums->key[b];
            uint32_t detours = 0;
            for (int c = 0; c < directions; c++)
                detours |= (uint32_t)(bond_sums_find(sums, both - sums->key[c]) != NO_DIRECTION)
                           << c;
            sums->sum[a][b] = sums->sum[b][a] = (int8_t)bond_sums_find(sums, both);
            sums->detours[a][b] = sums->detours[b][a] = detours;
        }
    }
}
