/* What an audit found, by whichever method. Walks are numbers in the target. */
#ifndef AUDIT_MODEL_FINDINGS_H
#define AUDIT_MODEL_FINDINGS_H

#include "audit/model/target.h"

enum audit_method { METHOD_ENUMERATED, METHOD_SAMPLED, METHOD_TRAJECTORY };
enum audit_verdict { AUDIT_UNDECIDED, AUDIT_PASS, AUDIT_FAIL };
enum established { NOT_ESTABLISHED, FOUND_TRUE, FOUND_FALSE };

/* The odds of going from one thing to another and not back, or in a trajectory of being at the
 * second and not the first. Levels are places in target.levels. */
struct odds {
    bool found;
    uint32_t from, to;
    double expected, observed;
    double counts[2]; /* of the steps there and back, or the visits to `to` and `from`; or NaN */
};

/* A figure is NaN where it could not be had. */
struct sampled_mean {
    double intended, sampled, error;
};

/* A set of states that no step was seen to leave. */
struct closed_set {
    bool found;
    uint32_t walk; /* its least */
    int64_t states;
    double weight;
    double tries, exit_bound; /* NaN and 0 where every branch was followed */
};

/* A step, or a frame, that is no walk of the space. */
struct invalid_outcome {
    bool found;
    uint32_t from;
    struct walk chain;
};

enum { MAX_DIAGNOSES = 4, MAX_LEVEL_ODDS = 200, SENTENCE_BYTES = 400 };

struct diagnosis {
    const char *fault; /* a static name, for programs */
    double value;      /* its parameter, or NaN */
    char text[SENTENCE_BYTES];
};

struct findings {
    enum audit_method method;
    enum audit_verdict verdict;
    enum established balanced, stationary, ergodic;
    double alpha;
    double p_value, balance_p_value; /* upper bounds, over all the tests made; NaN if exact */
    int64_t attempts, changes;       /* steps or frames, and those that changed the state */
    double independent;              /* frames, allowing for autocorrelation */
    int64_t classes;                 /* 0 if not known */

    struct text obstacle; /* why the branches could not be followed */
    struct text reason;   /* for a verdict that is no pass */
    struct text remarks;  /* a line each */

    struct odds worst_walks, worst_levels;
    struct odds level_odds[MAX_LEVEL_ODDS];
    size_t level_odds_count;
    struct sampled_mean means[OBSERVABLES];
    double *level_shares; /* as sampled, for each level of the target; or NULL */
    struct closed_set closed_set;
    struct invalid_outcome invalid;
    struct diagnosis diagnoses[MAX_DIAGNOSES];
    size_t diagnosis_count;
    /* The least faults that would have been seen nine times in ten: in epsilon, and as a share of
     * the weight of a typical state. */
    double epsilon_seen, weight_seen;
};

void findings_init(struct findings *findings, const struct target *target, enum audit_method method,
                   double alpha);
void findings_free(struct findings *findings);

void findings_remark(struct findings *findings, const char *format, ...) PRINTF_LIKE(2, 3);
void findings_diagnose(struct findings *findings, const char *fault, double value,
                       const char *format, ...) PRINTF_LIKE(4, 5);

/* Fails the audit for a chain that is no walk. False when memory runs out. */
bool findings_set_invalid(struct findings *findings, uint32_t from, const struct walk *chain);

/* Sets the sampled means and shares from a distribution on the states. False as above. */
bool findings_set_distribution(struct findings *findings, const struct target *target,
                               const double *distribution);

/* Lets the work that was done be judged after the time limit has stopped it. Returns ERGOSAW_OK if
 * that is why `status` is not, and then sets *stopped; else returns `status`. */
int findings_outlast_deadline(struct context *context, int status, bool *stopped);

/* A run that the time limit stopped can still fail, but cannot pass. */
void findings_stop_short(struct findings *findings);

#endif
