/* The exact flows of a step whose every branch can be followed. */
#ifndef AUDIT_STEPS_ENUMERATED_FLOWS_H
#define AUDIT_STEPS_ENUMERATED_FLOWS_H

#include "audit/model/flows.h"
#include "audit/steps/step_runner.h"

/* Returns as step_runner_run does. Free the flows whatever this returns. */
int enumerated_flows(struct step_runner *runner, struct flows *flows);

#endif
