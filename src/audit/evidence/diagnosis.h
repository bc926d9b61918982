/* Familiar faults that the flows fit. */
#ifndef AUDIT_EVIDENCE_DIAGNOSIS_H
#define AUDIT_EVIDENCE_DIAGNOSIS_H

#include "audit/model/findings.h"
#include "audit/model/flows.h"

/* Adds diagnoses for flows that do not keep the target. False when memory runs out. */
bool diagnose_flows(const struct target *target, const struct flows *flows,
                    struct findings *findings);

/* Says that the walks are weighed as if by another epsilon, which is known to within `error`. */
void diagnose_epsilon(const struct target *target, double epsilon, double error,
                      struct findings *findings);

/* Says that the first step never changes, for a chain that is not ergodic. */
void diagnose_fixed_bond(const struct target *target, struct findings *findings);

#endif
