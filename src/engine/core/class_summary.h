/* The one result that every engine gives: the classes of a model, in real walks. */
#ifndef ENGINE_CORE_CLASS_SUMMARY_H
#define ENGINE_CORE_CLASS_SUMMARY_H

#include "engine/core/tally.h"
#include "engine/core/top_walk.h"

/* A plot of S_N has so many points. */
enum { CURVE_POINTS = 41 };

struct share_estimate {
    double epsilon;
    double value, error; /* S_N and its standard error; both NaN if the error would be too large */
};

/* Stands for `copies` classes outside the reference class that symmetry maps to one another. */
struct witness {
    struct walk walk; /* the least walk in any of them */
    int64_t size, copies;
    bool leavable; /* some move leads out of the class */
    /* Only for rings in 3D, and only once reroot_witnesses has been through them. */
    int64_t determinant; /* 0 if it is not known */
    enum { ROOT_NOT_TRIED, ROOT_NO_HELP, ROOT_FREES } moving_root;
};

/* How the search engine fared; none of it bears on the result. */
struct effort {
    int64_t prefixes, minima, units;
    double seconds, longest; /* summed over the units, and of the longest */
};

struct class_summary {
    const char *engine;
    bool decided;
    int64_t walks, largest; /* or UNKNOWN, and then so is `all_tally`, unless it is rounded */
    int64_t classes, frozen, outside;
    int64_t states;                        /* only where states are orbits */
    struct tally all_tally, outside_tally; /* c_N and d_N */
    struct top_walk best_outside; /* reliable only with an energy that is not the plain one */
    struct walk reference;        /* the least walk of the reference class */

    /* What may be known where all walks were not counted. */
    struct compact_count compact;
    bool ground_is_inside; /* no walk outside is at the highest level */
    struct share_estimate *estimates;
    int estimate_count;

    struct witness *witnesses; /* smallest classes first, once finished */
    size_t witness_count, witness_capacity;
    size_t witness_limit;
    int64_t witnesses_omitted;

    int64_t one_way_arcs;
    struct walk one_way[2]; /* the least such arc */
    const char *one_way_move;
    int64_t leavable; /* classes that some move leads out of */
    bool reference_leavable;

    struct effort effort;
};

/* Starts an undecided summary. Free it whatever this returns. */
int class_summary_init(struct class_summary *summary, struct context *context,
                       const struct space *space, size_t witness_limit);
void class_summary_free(struct class_summary *summary);

/* Counts `copies` classes outside the reference class, each of `size` walks, of which `least` is
 * the least. Their tally is the engine's to add. */
int class_summary_add(struct class_summary *summary, struct context *context,
                      const struct witness *found);

/* Counts the reference class, whose least walk is `least` (NULL if there are no walks), and marks
 * the summary decided. `size` may be UNKNOWN, but then it is known not to be 1. */
void class_summary_finish(struct class_summary *summary, const struct walk *least, int64_t size);

/* Works out the totals of a finished summary, once its `all_tally` is complete. */
void class_summary_set_totals(struct class_summary *summary);

/* Whether all walks were counted, even if past 63 bits. */
static inline bool class_summary_has_counts(const struct class_summary *summary)
{
    return summary->decided && (summary->walks != UNKNOWN || summary->all_tally.rounded);
}

/* n_max and c_max, by whichever way they are known. */
struct compact_count class_summary_most_compact(const struct class_summary *summary);

/* S_N(epsilon), for any epsilon up to the infinities; NaN unless it is known exactly. */
double class_summary_weight_outside(const struct class_summary *summary, double epsilon);

/* The exact value with no error, or else the estimate if one was made for this epsilon. */
struct share_estimate class_summary_estimate(const struct class_summary *summary, double epsilon);

static inline double class_summary_curve_epsilon(int point)
{
    static const double STEP = 0.125;
    return point * STEP;
}

/* Whether the figures of a decided summary, which come by separate routes, agree with each other.
 */
bool class_summary_is_consistent(const struct class_summary *summary);

#endif
