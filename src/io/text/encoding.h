/* Text as editors, spreadsheets and typesetters save it, brought to one plain form, so that no
 * reader has to know about encodings. */
#ifndef IO_TEXT_ENCODING_H
#define IO_TEXT_ENCODING_H

#include "base/text.h"

/* Appends the bytes, which are UTF-8, UTF-16, UTF-32 or a Western code page, as ASCII. Lines end in
 * '\n'; any dash becomes '-', any blank but a tab ' ', and a run of superscript digits "^12 ".
 * What has no such form becomes '?'. Returns false if the bytes are no text at all. */
bool encoding_decode(const void *bytes, size_t count, struct text *out);

/* A piece of a decoded text. */
struct span {
    const char *from, *to;
};

/* Takes the next line off the front of `rest`; returns false when there is none. */
bool span_next_line(struct span *rest, struct span *line);

/* Without the given characters at either end. */
struct span span_trim(struct span span, const char *characters);

/* Without its '#' comment, and the blanks at either end. */
struct span span_content(struct span line);

/* The first of the given characters in a span, or NULL. */
const char *span_find(struct span span, const char *characters);

/* Whether a span is, or starts with, a word in any letter case. */
bool span_is(struct span span, const char *word);
bool span_starts(struct span span, const char *word);

/* Reads a whole span as a decimal number, whose point may be a comma, in any locale. */
bool span_number(struct span span, double *number);

static inline int span_length(struct span span)
{
    return (int)(span.to - span.from);
}

/* For "%.*s" in a message: the start of a span. */
#define SPAN_QUOTE(span) (span_length(span) < 40 ? span_length(span) : 40), (span).from

#endif
