/* From the flows of a step to the findings, by their method. */
#ifndef AUDIT_EVIDENCE_FLOW_VERDICT_H
#define AUDIT_EVIDENCE_FLOW_VERDICT_H

#include "audit/model/findings.h"
#include "audit/model/flows.h"

int flow_verdict(struct context *context, const struct target *target, const struct flows *flows,
                 struct findings *findings);

#endif
