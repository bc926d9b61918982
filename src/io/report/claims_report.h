/* The results of `verify`, as text, as rows and as a page. */
#ifndef IO_REPORT_CLAIMS_REPORT_H
#define IO_REPORT_CLAIMS_REPORT_H

#include "io/value/value.h"

extern const struct layout claim_layout;

void claims_page(const ergosaw_value *results, struct text *out);

#endif
