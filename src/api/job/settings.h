/* The names that a job accepts. Each group of tasks lists its own beside the code that reads them.
 */
#ifndef API_JOB_SETTINGS_H
#define API_JOB_SETTINGS_H

#include "base/context.h"

/* NULL-terminated. */
extern const char *const model_options_settings[];
extern const char *const classes_settings[];
extern const char *const walk_settings[];
extern const char *const regression_settings[];
extern const char *const sampler_settings[];

/* Finds the static copy of a name, suggesting the nearest for an unknown one. */
int settings_find(struct context *context, const char *name, const char **found);

#endif
