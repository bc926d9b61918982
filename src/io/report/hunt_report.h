/* The result of a hunt, as a tree and as text. */
#ifndef IO_REPORT_HUNT_REPORT_H
#define IO_REPORT_HUNT_REPORT_H

#include "engine/hunt/hunt.h"
#include "io/report/describe.h"

/* Its "steps" are those of the trap, or else the last of the range. NULL when memory runs out. */
ergosaw_value *hunt_result(const struct hunt_findings *findings, const struct hunt_plan *plan,
                           const struct model *model, const char *algorithm);

#endif
