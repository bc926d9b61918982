/* Finds the classes of a model with the engine that was asked for, or with the one that suits. */
#ifndef ENGINE_CLASSES_H
#define ENGINE_CLASSES_H

#include "engine/totals.h"

/* Fills a summary, which must be freed whatever this returns. It is marked decided as soon as the
 * classes are known, even if counting the totals then fails. Returns as units_run. */
int classes_find(struct context *context, const struct model *model,
                 const struct engine_options *engine_options, struct class_summary *summary);

/* Refuses an engine that cannot take such moves. classes_find does this too. */
int classes_check_engine(struct context *context, enum engine engine, bool reversible);

/* Tells the user now how long a search will take that ends a range, if it is long or hopeless. */
void classes_forecast(struct context *context, const struct model *model,
                      const struct engine_options *engine_options);

#endif
