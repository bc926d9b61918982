/* The page of `audit --html`. */
#ifndef IO_REPORT_AUDIT_AUDIT_PAGE_H
#define IO_REPORT_AUDIT_AUDIT_PAGE_H

#include "io/value/value.h"

/* `results` is a list of one. */
void audit_page(const ergosaw_value *results, struct text *out);

#endif
