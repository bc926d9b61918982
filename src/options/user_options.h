/* The options that name the user's own code. */
#ifndef OPTIONS_USER_OPTIONS_H
#define OPTIONS_USER_OPTIONS_H

#include "options/option.h"

extern const struct option_spec user_move_options[]; /* moves-command, moves-plugin, ... */

#endif
