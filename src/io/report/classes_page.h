/* The page for a list of results of `classes`. */
#ifndef IO_REPORT_CLASSES_PAGE_H
#define IO_REPORT_CLASSES_PAGE_H

#include "io/value/value.h"

void classes_page(const ergosaw_value *results, struct text *out);

#endif
