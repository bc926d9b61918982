/* The audit of a step: by following its every branch if that can be done, and else by sampling. */
#ifndef AUDIT_STEP_AUDIT_H
#define AUDIT_STEP_AUDIT_H

#include "audit/model/findings.h"
#include "moves/user/user_code.h"

struct step_audit {
    struct user_code code; /* with its seed */
    bool may_enumerate, may_sample;
    int64_t attempts; /* of sampling; 0 for as many as suit the target */
    double alpha;
};

/* The findings can be shown if this returns ERGOSAW_OK, ERGOSAW_ELIMIT or ERGOSAW_EINTERRUPTED;
 * with the last two their verdict is undecided. Free them whatever it returns. */
int step_audit_run(struct context *context, const struct target *target,
                   const struct step_audit *audit, struct findings *findings);

#endif
