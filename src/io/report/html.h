/* Self-contained pages: no script, and nothing fetched from elsewhere. */
#ifndef IO_REPORT_HTML_H
#define IO_REPORT_HTML_H

#include "io/value/value.h"

/* Appends <tag class="style">text</tag>; `style` may be NULL. */
void html_element(const char *tag, const char *style, const char *text, struct text *out);

void html_begin(const char *title, struct text *out);
void html_end(struct text *out);

/* Appends a figure of the "walk" of `placed`, from its "origin", in the model of a result. */
void html_walk(const ergosaw_value *model, const ergosaw_value *placed, const char *caption,
               struct text *out);

/* Appends a paragraph that explains the marks in such figures. */
void html_walk_key(const ergosaw_value *model, struct text *out);

#endif
