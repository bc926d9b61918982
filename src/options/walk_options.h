/* The options that the commands about one walk share. */
#ifndef OPTIONS_WALK_OPTIONS_H
#define OPTIONS_WALK_OPTIONS_H

#include "options/option.h"

extern const struct option_spec walk_options[];  /* file, notation, steps */
extern const struct option_spec limit_options[]; /* limit */

#endif
