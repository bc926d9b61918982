/* The results of `diff` and `minimal`, the two commands that set move sets side by side. */
#ifndef IO_REPORT_DIFF_REPORT_H
#define IO_REPORT_DIFF_REPORT_H

#include "engine/analysis/minimal_sets.h"
#include "engine/analysis/move_diff.h"
#include "io/report/describe.h"

/* The model and the algorithm are the first set's. */
ergosaw_value *move_diff_result(const struct move_diff *diff, const struct model *model,
                                const char *algorithm, const struct move_set *second);

/* The model has the last length of the range, and all the moves. */
ergosaw_value *minimal_sets_result(const struct minimal_sets *subsets, const struct model *model,
                                   const char *algorithm, int first_steps);

#endif
