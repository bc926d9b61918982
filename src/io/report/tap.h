/* The result of `check` for one model: a test of the Test Anything Protocol. */
#ifndef IO_REPORT_TAP_H
#define IO_REPORT_TAP_H

#include "engine/core/class_summary.h"
#include "io/report/describe.h"
#include "io/store/expected_table.h"

enum tap_outcome { OUTCOME_OK, OUTCOME_SKIPPED, OUTCOME_UNDECIDED, OUTCOME_DIFFERS, OUTCOMES };

struct tap_test {
    int64_t number, planned;
    const struct expected_table *table;
    const struct expected_row *row;
    const struct model *model;
    const char *algorithm;
    struct move_set replaced; /* the row's own moves, if others took their place */
    const struct class_summary *summary;
    int64_t translation_index; /* or UNKNOWN */
    const char *reason;        /* why the run did not finish, or NULL */
    bool last;                 /* the tests planned after it will not be run */
};

/* Compares what was found with what the row expects. */
ergosaw_value *tap_result(const struct tap_test *test, enum tap_outcome *outcome);

#endif
