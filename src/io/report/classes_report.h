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

/* Adds "curve", which classes_page plots: S_N or its estimate, at many values of epsilon. */
void classes_result_add_curve(ergosaw_value *result, const struct class_summary *summary);

struct count_view {
    const struct space *space;
    const struct tally *tally;           /* NULL if all walks were not counted */
    bool contacts;                       /* those were asked for */
    const struct compact_count *compact; /* NULL unless it was asked for */
};

ergosaw_value *count_result(const struct count_view *view);

#endif
