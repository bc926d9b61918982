/* Walks written on one line, as the paper and other programs write them.
 *
 * Nothing is guessed: a line is read in every notation that is still possible, and is refused if
 * two of them give different walks. */
#ifndef IO_WALKS_NOTATION_H
#define IO_WALKS_NOTATION_H

#include "io/text/encoding.h"
#include "io/walks/written.h"

enum { LINE_NOTATIONS = (1 << NOTATION_COORDINATES) - 1, MAX_NESTING = 64 };

/* Finds a notation by its name, in any letter case; `option` is for the message. */
int notation_find(struct context *context, const char *option, const char *name,
                  enum notation *notation);
const char *notation_name(enum notation notation);

/* The names in turn, for help; NULL past the last. */
const char *notation_row_name(int row);

/* The notations, a bit each, among `candidates` that can read a decoded line. Uses `scratch`. */
unsigned notation_readers(struct span line, unsigned candidates, struct written *scratch);

/* Reads a decoded line in whichever of the candidates can. */
int notation_read(struct context *context, struct span line, unsigned candidates,
                  struct written *written);

/* Appends a walk in a notation of steps, or refuses a step that the notation lacks. */
int notation_write(struct context *context, const struct walk *walk, enum notation notation,
                   struct text *out);

#endif
