/* Sequences of letters, as people write them: HPPH, h2p3, (HP)^2 H, or in a FASTA file. */
#ifndef IO_TEXT_SEQUENCE_H
#define IO_TEXT_SEQUENCE_H

#include "base/text.h"

/* Appends the sequence in capitals. `given` is the sequence itself, or the path of a file. */
int sequence_read(struct context *context, const char *given, struct text *letters);

#endif
