#include "options/command_table.h"

const struct command *const commands[] = {&command_classes, &command_count,   &command_list,
                                          &command_merge,   &command_explore, &command_hunt,
                                          &command_path,    &command_moves,   &command_draw,
                                          &command_convert, &command_sample,  &command_chain,
                                          &command_audit,   &command_check,   &command_diff,
                                          &command_minimal, &command_verify,  NULL};
