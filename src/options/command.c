#include "options/command.h"

#include <string.h>

const struct option_spec *option_next(struct option_cursor *cursor)
{
    for (; cursor->group < MAX_GROUPS; cursor->group++, cursor->index = 0) {
        const struct option_spec *group = cursor->command->groups[cursor->group];
        if (group && group[cursor->index].name)
            return &group[cursor->index++];
    }
    return NULL;
}

bool command_has_setting(const struct command *command, const char *name)
{
    struct option_cursor cursor = {.command = command};
    for (const struct option_spec *spec; (spec = option_next(&cursor));)
        if (strcmp(spec->name, name) == 0)
            return true;
    for (int i = 0; i < MAX_OPERANDS; i++)
        if (command->operands[i] && strcmp(command->operands[i], name) == 0)
            return true;
    return false;
}
