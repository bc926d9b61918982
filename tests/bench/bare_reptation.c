/* The baseline for the samplers' speed: reptation in the plane with nothing else. The walk is a
 * ring buffer of cells on a plain grid of bytes that wraps round, and nothing is measured.
 *
 * Usage: bare_reptation N ATTEMPTS. Prints the fraction of the attempts that were accepted. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* splitmix64, the public-domain generator of Vigna. */
static uint64_t next_random(uint64_t *state)
{
    uint64_t word = *state += 0x9e3779b97f4a7c15U;
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31);
}

/* The grid's side is a power of two that no walk can span, and is the buffer's length too. */
static int64_t reptate(uint32_t steps, int64_t attempts, uint32_t side, uint8_t *grid,
                       uint32_t *cells)
{
    const uint32_t wrap = side * side - 1, ring = side - 1, strides[4] = {1, side, -1U, -side};
    uint32_t tail = 0;
    uint64_t state = 1;
    int64_t accepted = 0;
    for (uint32_t i = 0; i <= steps; i++)
        grid[cells[i] = i] = 1;
    for (; attempts > 0; attempts--) {
        uint64_t word = next_random(&state);
        uint32_t on = word >> 63 ? 1 : -1U;
        uint32_t head = word >> 63 ? tail + steps : tail, last = head - on * steps;
        uint32_t from = cells[head & ring], op = (uint32_t)((word & UINT32_MAX) * 3 >> 32);
        uint32_t to = (from + strides[op]) & wrap;
        if (to == cells[(head - on) & ring])
            to = (from + strides[3]) & wrap;
        if (grid[to] && to != cells[last & ring])
            continue;
        grid[cells[last & ring]] = 0;
        grid[cells[(head + on) & ring] = to] = 1;
        tail += on;
        accepted++;
    }
    return accepted;
}

int main(int argc, char **argv)
{
    double steps = argc == 3 ? strtod(argv[1], NULL) : 0;
    double attempts = argc == 3 ? strtod(argv[2], NULL) : 0;
    if (!(steps >= 2 && steps <= 30000 && attempts >= 1 && attempts <= 1e18)) {
        fputs("usage: bare_reptation N ATTEMPTS, with N from 2 to 30000\n", stderr);
        return 2;
    }
    uint32_t side = 4;
    while (side < steps + 3)
        side *= 2;
    uint8_t *grid = calloc((size_t)side * side, 1);
    uint32_t *cells = calloc(side, sizeof *cells);
    int status = grid && cells ? 0 : 3;
    if (status)
        fputs("bare_reptation: out of memory\n", stderr);
    else
        printf("%.6f\n",
               (double)reptate((uint32_t)steps, (int64_t)attempts, side, grid, cells) / attempts);
    free(grid);
    free(cells);
    return status;
}
