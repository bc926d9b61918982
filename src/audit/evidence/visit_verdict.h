/* From the states of a trajectory to the findings. */
#ifndef AUDIT_EVIDENCE_VISIT_VERDICT_H
#define AUDIT_EVIDENCE_VISIT_VERDICT_H

#include "audit/model/findings.h"
#include "audit/model/visits.h"

/* With `burns_in`, the first tenth of the visits is left out. */
int visit_verdict(struct context *context, const struct target *target, const struct visits *visits,
                  bool burns_in, struct findings *findings);

#endif
