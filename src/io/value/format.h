/* Results as JSON and as tab-separated values, and text within markup. */
#ifndef IO_VALUE_FORMAT_H
#define IO_VALUE_FORMAT_H

#include "io/value/value.h"

/* Appends a value as JSON on one line. JSON has no infinity: it is written as the string "inf". */
void format_json(const ergosaw_value *value, struct text *out);

/* Appends a value as one cell: null is "-", and a list has commas between its elements. */
void format_cell(const ergosaw_value *value, struct text *out);

/* Appends text so that it stays text in HTML or SVG, in an element or a quoted attribute. */
void format_markup(const char *text, struct text *out);

/* Adds a column to the row, and in the first row to the heading. */
void tsv_put(struct tsv_row *row, const char *heading, const ergosaw_value *value);

/* The same for the members of an object whose keys are in a NULL-terminated list. */
void tsv_put_members(struct tsv_row *row, const ergosaw_value *object, const char *const *keys);

/* Ends a row, for a result that has several. The last one needs no call. */
void tsv_end_row(struct tsv_row *row);

/* The length of the well-formed UTF-8 sequence that starts a string, or 0. */
int utf8_length(const char *string);

#endif
