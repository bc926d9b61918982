/* The names of residues, by IUPAC's codes of one letter and of three. Every letter has one. */
#ifndef IO_TEXT_AMINO_ACIDS_H
#define IO_TEXT_AMINO_ACIDS_H

#include "io/text/span.h"

/* "ALA" for 'A'. */
const char *amino_acid_name(char letter);

/* The capital for a code of either length, in any letter case; NUL if it is none. */
char amino_acid_letter(struct span name);

#endif
