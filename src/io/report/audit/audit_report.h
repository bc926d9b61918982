/* The result of an audit, as a tree and as text. */
#ifndef IO_REPORT_AUDIT_AUDIT_REPORT_H
#define IO_REPORT_AUDIT_AUDIT_REPORT_H

#include "audit/model/findings.h"
#include "io/value/value.h"

/* `subject` names the user's code or trajectory. NULL when memory runs out. */
ergosaw_value *audit_report_new(const struct target *target, const struct findings *findings,
                                const char *subject);

#endif
