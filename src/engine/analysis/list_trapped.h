/* Lists the walks outside the reference class. */
#ifndef ENGINE_ANALYSIS_LIST_TRAPPED_H
#define ENGINE_ANALYSIS_LIST_TRAPPED_H

#include "engine/classes.h"

/* Visits them in sort order, until `visit` returns a status other than 0. */
int list_trapped(struct context *context, const struct model *model,
                 const struct engine_options *engine_options,
                 int (*visit)(void *data, const struct walk *walk), void *data);

#endif
