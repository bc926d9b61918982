/* Tests on the states of a trajectory: whether they are visited as often as the target says. */
#ifndef AUDIT_EVIDENCE_VISIT_TESTS_H
#define AUDIT_EVIDENCE_VISIT_TESTS_H

#include "audit/evidence/significance.h"
#include "audit/model/findings.h"

enum { VISIT_BATCHES = 64 };

/* Frames, in VISIT_BATCHES batches of one length. */
struct visit_series {
    const uint32_t *states;
    size_t batch;
};

struct visit_evidence {
    struct test_pool pool;
    /* How many frames are worth one independent draw, for the slowest of the features. */
    double inflation;
    double errors[OBSERVABLES]; /* of the means */
    /* The states, and the levels, that are visited most too seldom and most too often. */
    uint32_t extreme_states[2], extreme_levels[2];
};

/* Compares them with `weight`, a distribution on the target's states. */
int visit_tests_run(struct context *context, const struct target *target, const double *weight,
                    const struct visit_series *series, struct visit_evidence *evidence);

#endif
