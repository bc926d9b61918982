/* The cells of a table, as ergosaw writes them and as spreadsheets give them back. */
#ifndef IO_TEXT_CSV_H
#define IO_TEXT_CSV_H

#include "base/strings.h"
#include "io/text/encoding.h"

/* Start with {0}. */
struct csv_row {
    struct phrase *cell; /* without quotes or outer blanks; an overlong one ends in "..." */
    struct span *whole;  /* the same in the line, at any length, with any doubled quotes */
    size_t count, capacity, whole_capacity;
    bool unclosed; /* a quote was not closed, or text followed its close */
};

/* Takes the next row, which is more than a line if a quoted cell has line ends in it. */
bool csv_next_row(struct lines *lines, struct span *row);

/* The quote that closes the one with which a span starts, or NULL. */
const char *csv_closing_quote(struct span span);

/* Splits a decoded line. With the separator ' ', any run of blanks separates. Returns false when
 * memory runs out. */
bool csv_row_split(struct csv_row *cells, struct span line, char separator);
void csv_row_free(struct csv_row *cells);

/* These return NULL, or what is wrong with the cell and what to do, to follow "'1.000' ". */

/* A whole number from 0 up, perhaps with grouped thousands or with zeros after a decimal mark. */
const char *csv_parse_count(const char *cell, int64_t *count);

/* A share from 0 to 1, perhaps as a percentage. `tolerance` is half a unit in the last place
 * written; a bare 0 or 1 is exact. */
const char *csv_parse_share(const char *cell, double *share, double *tolerance);

const char *csv_parse_truth(const char *cell, int64_t *truth);

#endif
