/* Every command. Each is described by a file in options/commands. */
#ifndef OPTIONS_COMMAND_TABLE_H
#define OPTIONS_COMMAND_TABLE_H

#include "options/command.h"

extern const struct command command_classes;
extern const struct command command_count;
extern const struct command command_list;
extern const struct command command_merge;
extern const struct command command_explore;
extern const struct command command_path;
extern const struct command command_moves;
extern const struct command command_draw;
extern const struct command command_convert;
extern const struct command command_hunt;
extern const struct command command_audit;
extern const struct command command_sample;
extern const struct command command_chain;
extern const struct command command_check;
extern const struct command command_diff;
extern const struct command command_minimal;
extern const struct command command_verify;

/* In the order of --help; NULL-terminated. */
extern const struct command *const commands[];

#endif
