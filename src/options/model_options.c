#include "options/model_options.h"

#include "moves/algorithm.h"

#include <stddef.h>

static const char *algorithm_name(int row)
{
    return algorithm_row(row) ? algorithm_row(row)->name : NULL;
}

static const char *move_name(int row)
{
    return moves_row(row) ? moves_row(row)->name : NULL;
}

const struct option_spec space_options[] = {
    {"dim", 'd', "D", "dimension, 2 to 6 (default: what the rest implies, else 2)"},
    {"geometry", 'g', "G",
     "the walls, where a width W means coordinates 0..W (default: free):", geometry_example},
    {"ensemble", 'e', "fixed|free|ring",
     "which ends can move (default: the one that suits the moves)"},
    {"origin", 0, "X,Y,...", "the first site (default: all zeros)"},
    {0},
};

const struct option_spec steps_options[] = {
    {"steps", 'n', "N|A..B", "the number of steps, or a range with one result for each"},
    {0},
};

const struct option_spec move_options[] = {
    {"algorithm", 'a', "A", "one of", algorithm_name},
    {"moves", 'm', "M,...", "any of", move_name},
    {0},
};

const struct option_spec epsilon_options[] = {
    {"epsilon", 0, "E,...", "attraction: a walk with n contacts has the weight exp(n E)"},
    {0},
};
