/* The walks in an argument or a file, one after another.
 *
 * The whole text is read once on opening, so that a fault in its writing is refused before any
 * result, and so that a line such as UUU can take its notation from the lines around it. Only the
 * text is kept: a short line may stand for a long walk. */
#ifndef IO_WALKS_WALK_READER_H
#define IO_WALKS_WALK_READER_H

#include "io/walks/notation.h"

struct walk_reader {
    struct text text;
    struct span rest;
    enum notation format; /* of a whole file; NOTATION_AUTO for one walk a line */
    unsigned candidates;  /* the notations that its lines may be in */
    int line;             /* where the present walk ends */
    size_t count, taken;
    int shared_dim; /* if all the walks have one length, the dimension that holds them; else 0 */
    struct written written; /* the present walk */
};

/* Reads bytes in any encoding. Of several notations that could read them, those in `preferred`
 * (a bit each) are taken if any can. Close the source whatever this returns. */
int walk_reader_open(struct walk_reader *reader, struct context *context, const void *bytes,
                     size_t count, enum notation notation, unsigned preferred);
void walk_reader_close(struct walk_reader *reader);

/* Makes the next walk the present one. Call it `count` times. */
int walk_reader_next(struct walk_reader *reader, struct context *context);

/* Reads a string that holds one walk, with its first site at zero unless it gives one. The walk
 * is not checked against itself: see walk_check. Free it with walk_free. */
int walk_reader_parse(struct context *context, const char *string, enum notation notation,
                      struct walk *walk);

#endif
