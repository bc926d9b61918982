#include "io/text/amino_acids.h"

#include "base/context.h"

#include <assert.h>
#include <ctype.h>

static const char *const NAMES[] = {"ALA", "ASX", "CYS", "ASP", "GLU", "PHE", "GLY", "HIS", "ILE",
                                    "XLE", "LYS", "LEU", "MET", "ASN", "PYL", "PRO", "GLN", "ARG",
                                    "SER", "THR", "SEC", "VAL", "TRP", "UNK", "TYR", "GLX"};

const char *amino_acid_name(char letter)
{
    assert(letter >= 'A' && letter <= 'Z');
    return NAMES[letter - 'A'];
}

char amino_acid_letter(struct span name)
{
    if (span_length(name) == 1 && isalpha((unsigned char)*name.from))
        return (char)toupper((unsigned char)*name.from);
    for (size_t i = 0; span_length(name) == 3 && i < COUNT_OF(NAMES); i++)
        if (*NAMES[i] == toupper((unsigned char)*name.from) && span_is(name, NAMES[i]))
            return (char)('A' + i);
    return '\0';
}
