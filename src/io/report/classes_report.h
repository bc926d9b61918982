/* The results of `classes` and `count`. */
#ifndef IO_REPORT_CLASSES_REPORT_H
#define IO_REPORT_CLASSES_REPORT_H

#include "engine/core/class_summary.h"
#include "io/report/describe.h"

struct classes_view {
    const struct model *model;
    const char *algorithm;
    const double *epsilons;
    int epsilon_count;
    bool effort;
};

/* What was not computed is null. */
ergosaw_value *classes_result(const struct class_summary *summary, const struct classes_view *view);

/* `tally` is NULL if the count did not finish; `contacts` says that those were counted. */
ergosaw_value *count_result(const struct space *space, const struct tally *tally, bool contacts);

#endif
