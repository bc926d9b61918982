#include "options/user_options.h"

#include <stddef.h>

const struct option_spec user_move_options[] = {
    {"moves-command", 0, "CMD", "your own moves, from a program in any language",
     .role = ROLE_COMMAND},
    {"moves-plugin", 0, "FILE", "your own moves, from a shared object", .role = ROLE_INPUT},
    {"moves-timeout", 0, "SECONDS",
     "how long they may take over one walk, like 30 or 5m (default: 10)"},
    {0},
};
