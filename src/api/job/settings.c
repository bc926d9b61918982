#include "api/job/settings.h"

#include "base/strings.h"

#include <string.h>

static const char *const resource_settings[] = {"threads", "memory", "time-limit", NULL};
static const char *const verify_settings[] = {"claims", "list", "deep", NULL};

static const char *const *const GROUPS[] = {
    resource_settings, model_options_settings, classes_settings, verify_settings,
    walk_settings,     regression_settings,    sampler_settings,
};

int settings_find(struct context *context, const char *name, const char **found)
{
    struct suggestion suggestion = {.typed = name};
    for (size_t group = 0; group < COUNT_OF(GROUPS); group++) {
        for (const char *const *known = GROUPS[group]; *known; known++) {
            if (strcmp(*known, name) == 0) {
                *found = *known;
                return ERGOSAW_OK;
            }
            strings_consider(&suggestion, *known);
        }
    }
    return context_fail(context, ERGOSAW_EINPUT, "unknown setting '%s'; did you mean '%s'?", name,
                        suggestion.nearest);
}
