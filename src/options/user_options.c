#include "options/user_options.h"

#include <stddef.h>

const struct option_spec user_move_options[] = {
    {"moves-command", 0, "CMD", "your own moves, from a program in any language"},
    {"moves-plugin", 0, "FILE", "your own moves, from a shared object"},
    {"moves-timeout", 0, "SECONDS", "how long they may take over one walk (default: 10)"},
    {0},
};
