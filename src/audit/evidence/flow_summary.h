/* What the report shows of flows, whether they are exact or counted. */
#ifndef AUDIT_EVIDENCE_FLOW_SUMMARY_H
#define AUDIT_EVIDENCE_FLOW_SUMMARY_H

#include "audit/model/findings.h"
#include "audit/model/flows.h"

/* Exact flows that differ by no more than this share are taken as equal. It allows for a step that
 * computes in single precision. */
#define FLOW_TOLERANCE 1e-6

/* The odds between the two walks of a pair, in the direction in which they are too high. */
struct odds flow_summary_pair(const struct target *target, const struct flow_pair *pair,
                              bool counted);

/* Sets the odds between levels, and the worst of them. False when memory runs out. */
bool flow_summary_levels(const struct target *target, const struct flows *flows,
                         struct findings *findings);

/* Sets the means that the chain has within a class. */
int flow_summary_means(struct context *context, const struct target *target,
                       const struct flow_chain *chain, struct findings *findings);

/* Sets a class as the set that is never left, and says if the first bond is why. False when memory
 * runs out. */
bool flow_summary_closed_set(const struct target *target, const struct flow_chain *chain,
                             struct findings *findings);

#endif
