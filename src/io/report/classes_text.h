/* The results of `classes` and `count`, for people. */
#ifndef IO_REPORT_CLASSES_TEXT_H
#define IO_REPORT_CLASSES_TEXT_H

#include "io/value/value.h"

void classes_text(const ergosaw_value *result, struct text *out);
void count_text(const ergosaw_value *result, struct text *out);

#endif
