/* The walks of a result, drawn in its model. In each function `result` has the keys of
 * describe_space, and `placed`, which may be the same object, has a "walk" and an "origin". */
#ifndef IO_REPORT_DRAWING_H
#define IO_REPORT_DRAWING_H

#include "io/value/value.h"

/* Appends a blank line and an indented terminal drawing; then, if asked, its legend. */
void drawing_text(const ergosaw_value *result, const ergosaw_value *placed, bool legend,
                  struct text *out);

/* Appends an <svg> element, without a key. */
void drawing_svg(const ergosaw_value *result, const ergosaw_value *placed, struct text *out);

/* Appends sentences that explain the marks of drawing_svg. They need no escaping in HTML. */
void drawing_explain_svg(const ergosaw_value *result, struct text *out);

#endif
