/* Finds the classes of a model with the engine that was asked for, or with the one that suits. */
#ifndef ENGINE_CLASSES_H
#define ENGINE_CLASSES_H

#include "engine/count/count.h"

/* In the order of the words of --engine. */
enum engine { ENGINE_AUTO, ENGINE_GRAPH, ENGINE_SEARCH, ENGINE_REFERENCE };

enum totals { TOTALS_IF_QUICK, TOTALS_ALWAYS, TOTALS_NEVER };

/* How to find the classes. Zero is the default for each member, but keeps no witnesses. */
struct engine_options {
    enum engine engine;
    enum pruning pruning;
    enum totals totals; /* for the search engine; the others always have them */
    size_t witnesses;   /* the most to keep */
    bool force;         /* start even what seems hopeless */
    bool no_journal;    /* the task cannot keep one, so messages must not suggest it */
    struct sharing sharing;
};

/* Fills a summary, which must be freed whatever this returns. It is marked decided as soon as the
 * classes are known, even if counting the totals then fails. Returns as units_run. */
int classes_find(struct context *context, const struct model *model,
                 const struct engine_options *engine_options, struct class_summary *summary);

/* Refuses an engine that cannot take such moves. classes_find does this too. */
int classes_check_engine(struct context *context, enum engine engine, bool reversible);

/* `work` takes that many seconds on one core. Gives a note if that is long, and refuses it with
 * ERGOSAW_ELIMIT if it is hopeless. */
int classes_check_time(struct context *context, const struct engine_options *engine_options,
                       const char *work, int steps, double seconds);

/* Tells the user now how long a search will take that ends a range, if it is long or hopeless. */
void classes_forecast(struct context *context, const struct model *model,
                      const struct engine_options *engine_options);

/* count_walks, after the same check for a hopeless size. */
int classes_count_walks(struct context *context, const struct symmetry *symmetry,
                        const struct engine_options *engine_options, enum count_detail detail,
                        struct tally *tally);

#endif
