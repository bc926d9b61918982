/* How a caller wants the classes found and the walks counted, and how long that may take. */
#ifndef ENGINE_RUN_OPTIONS_H
#define ENGINE_RUN_OPTIONS_H

#include "engine/distribute/units.h"

/* In the order of the words of --engine. */
enum engine { ENGINE_AUTO, ENGINE_GRAPH, ENGINE_SEARCH, ENGINE_REFERENCE };

enum totals { TOTALS_IF_QUICK, TOTALS_ALWAYS, TOTALS_NEVER };

/* Figures that can often be had exactly without counting all walks; a bit each. */
enum needed_figures {
    NEEDS_MOST_COMPACT = 1, /* n_max, c_max and d_max */
    NEEDS_R = 2,
    NEEDS_S = 4,
};

/* The values at which S_N is wanted. */
struct share_request {
    const double *epsilons;
    int count;  /* or 0, if R_N and S_N are not wanted */
    bool curve; /* also those of class_summary_curve_epsilon */
};

/* How to find the classes. Zero is the default for each member, but keeps no witnesses. */
struct engine_options {
    enum engine engine;
    bool search_first; /* with ENGINE_AUTO: even where the graph engine should be quicker */
    enum pruning pruning;
    /* These three are for the search engine; the others always have the totals. */
    enum totals totals;
    unsigned needed;             /* whatever `totals` says, and however long they take */
    struct share_request shares; /* with TOTALS_IF_QUICK: what is quick of R_N, S_N, its estimate */
    size_t witnesses;            /* the most to keep */
    bool force;                  /* start even what seems hopeless */
    bool no_journal;             /* the task cannot keep one, so messages must not suggest it */
    struct sharing sharing;
};

/* `work` takes that many seconds on one core. Gives a note if that is long, and refuses it with
 * ERGOSAW_ELIMIT if it is hopeless. */
int classes_check_time(struct context *context, const struct engine_options *engine_options,
                       const char *work, int steps, double seconds);

#endif
