#include "engine/known/inclusion.h"

#include <assert.h>
#include <string.h>

/* A move comes before those that it includes, so one pass finds them all. */
static const struct {
    const char *move, *includes;
} INCLUSIONS[] = {
    {"local:4", "local:3"},
    {"local:3", "local:2"},
    {"local:2", "local:1,L00"},
    {"local:1", "L0,L1"},
    {"pivot", "pivot-rot90,pivot-rot180,pivot-axis,pivot-diag"},
    {"pull-original", "pull"},
    {"L1", "L1-90"},
};

uint32_t inclusion_bits(const char *names)
{
    uint32_t bits = 0;
    for (struct phrase name; strings_next(&names, ',', &name);) {
        int row = 0;
        while (moves_row(row) && strcmp(name.text, moves_row(row)->name) != 0)
            row++;
        assert(moves_row(row));
        bits |= 1U << row;
    }
    return bits;
}

bool inclusion_holds(uint32_t part, uint32_t whole)
{
    for (size_t i = 0; i < COUNT_OF(INCLUSIONS); i++)
        if (whole & inclusion_bits(INCLUSIONS[i].move))
            whole |= inclusion_bits(INCLUSIONS[i].includes);
    return !(part & ~whole);
}
