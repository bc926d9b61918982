/* What a space may have beyond the hypercubic lattice and plain contacts, in the words of the
 * settings. Results and stored files state each term that a space has, and are silent on the
 * others. */
#ifndef LATTICE_MODEL_TERMS_H
#define LATTICE_MODEL_TERMS_H

#include "lattice/space.h"

enum model_term {
    TERM_LATTICE,
    TERM_BONDS,
    TERM_SEQUENCE,
    TERM_CONTACT_ENERGIES,
    TERM_BEND,
    TERM_SURFACE,
    MODEL_TERMS
};

/* The name of its setting; that of its key and its column. */
const char *model_term_setting(enum model_term term);
const char *model_term_key(enum model_term term);

/* Appends the value, which has no blanks, or returns false if the space lacks the term. */
bool model_term_write(enum model_term term, const struct space *space, struct text *out);

#endif
