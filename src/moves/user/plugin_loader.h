/* Opens a shared object and finds its moves or its step. Only in the plug-in's own process. */
#ifndef MOVES_USER_PLUGIN_LOADER_H
#define MOVES_USER_PLUGIN_LOADER_H

#include "base/text.h"

/* One of the two is NULL, or both if the plug-in will not do. */
struct loaded_plugin {
    const struct ergosaw_plugin *lister;
    ergosaw_step_fn *step;
};

/* On failure, appends the cause and its remedy to `complaint`. */
struct loaded_plugin plugin_load(const char *path, bool prefers_step, struct text *complaint);

#endif
