/* The results of `sample` and `chain`, as text and as rows. */
#ifndef IO_REPORT_SAMPLING_REPORT_H
#define IO_REPORT_SAMPLING_REPORT_H

#include "io/value/value.h"

extern const struct layout sample_layout, chain_layout;

/* The keys of "shapes"; NULL-terminated. */
extern const char *const shape_names[];

#endif
