/* Tests on sampled flows: whether the step keeps the target, and whether it is in detailed balance.
 */
#ifndef AUDIT_EVIDENCE_FLOW_TESTS_H
#define AUDIT_EVIDENCE_FLOW_TESTS_H

#include "audit/evidence/significance.h"
#include "audit/model/groupings.h"

struct flow_evidence {
    struct test_pool stationarity, balance;
    double suspicion; /* the greatest z for the drift that an unbalanced kind of move would cause */
    /* The pair that is most wrong, within the pool of pairs that is; SIZE_MAX if there is none. */
    size_t worst_pair;
};

int flow_tests_run(struct context *context, const struct target *target, const struct flows *flows,
                   struct flow_evidence *evidence);

#endif
