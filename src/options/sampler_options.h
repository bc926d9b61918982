/* The options that sample and chain share. */
#ifndef OPTIONS_SAMPLER_OPTIONS_H
#define OPTIONS_SAMPLER_OPTIONS_H

#include "options/option.h"

extern const struct option_spec sampler_choice_options[]; /* algorithm, moves, p, p22 */

#endif
