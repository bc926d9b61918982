/* The result of explore --family: that of explore, with the family of the walk. */
#ifndef IO_REPORT_FAMILY_REPORT_H
#define IO_REPORT_FAMILY_REPORT_H

#include "engine/family/family.h"
#include "io/value/value.h"

extern const struct layout family_layout;

/* "every N from 17", or "N = 17, 19, 21, ...". */
struct phrase family_report_lengths(int first, int every);

/* Adds the family; or nulls, if it has no growing run. */
void family_report_put(ergosaw_value *result, const struct family *family,
                       const struct space *space);

#endif
