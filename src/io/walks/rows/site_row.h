/* One row of a table of sites, as a person or a spreadsheet saved it. */
#ifndef IO_WALKS_ROWS_SITE_ROW_H
#define IO_WALKS_ROWS_SITE_ROW_H

#include "io/text/span.h"
#include "lattice/direction.h"

/* From the strongest. Where a comma is not the separator, it is a decimal point. */
#define ROW_SEPARATORS ";|\t, "

enum { MAX_ROW_CELLS = 64, ROW_OWN_SEPARATOR = 0, ROW_NO_COLUMN = -1 };

struct site_row {
    struct span cells[MAX_ROW_CELLS]; /* without quotes or outer blanks */
    int count;
};

/* With ' ', any run of blanks separates. With ROW_OWN_SEPARATOR, the strongest that the line has.
 */
void site_row_split(struct site_row *row, struct span line, char separator);

/* Where a heading puts the coordinates, and the number of the frame. */
struct site_columns {
    int dim; /* 0 if there is no heading */
    int axis[MAX_DIM], frame;
};

/* Returns whether the row is a heading that has the columns x, y and perhaps z. */
bool site_row_heading(const struct site_row *row, struct site_columns *columns);

/* These return the number of coordinates, or 0 if the row has none. A plain row has its numbers
 * side by side, with perhaps a label before and notes after; `numbers` needs room for
 * MAX_ROW_CELLS. */
int site_row_plain(const struct site_row *row, double *numbers);
int site_row_named(const struct site_row *row, const struct site_columns *columns, double *numbers);

/* Whether a row that is no site is a damaged one, and not a title such as "Walk 12". */
bool site_row_damaged(const struct site_row *row, bool headed);

#endif
