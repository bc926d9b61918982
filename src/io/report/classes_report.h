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

/* `tally` is NULL if the count did not finish; `bins` is 0 if contacts were not asked for. */
ergosaw_value *count_result(const struct space *space, const int64_t *tally, int bins);

/* The layouts' text, in census_text.c. */
void classes_text(const ergosaw_value *result, struct text *out);
void count_text(const ergosaw_value *result, struct text *out);

/* The page for a list of results of `classes`, in census_page.c. */
void classes_page(const ergosaw_value *results, struct text *out);

#endif
