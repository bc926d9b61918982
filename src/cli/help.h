/* --help, on standard output. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "options/command.h"

#include <stdio.h>

void help_overview(FILE *out);
void help_command(const struct command *command, FILE *out);

#endif
