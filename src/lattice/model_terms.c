#include "lattice/model_terms.h"

#include "lattice/lattice_table.h"

const char *model_term_setting(enum model_term term)
{
    static const char *const names[MODEL_TERMS] = {"lattice",          "bonds", "sequence",
                                                   "contact-energies", "bend",  "surface"};
    return names[term];
}

const char *model_term_key(enum model_term term)
{
    return term == TERM_CONTACT_ENERGIES ? "contact_energies" : model_term_setting(term);
}

bool model_term_write(enum model_term term, const struct space *space, struct text *out)
{
    const struct lattice *lattice = space_lattice(space);
    const struct energy *energy = space->energy;
    if (term == TERM_LATTICE && !lattice_is_hypercubic(lattice))
        text_add(out, lattice_name(lattice));
    else if (term == TERM_BONDS && lattice->kind == LATTICE_CUSTOM)
        lattice_write_bonds(lattice, out);
    else if (term == TERM_SEQUENCE && energy && energy->sites)
        text_add(out, energy->sequence);
    else if (term == TERM_CONTACT_ENERGIES && energy && energy->has_table)
        energy_write_table(energy, out);
    else if (term == TERM_BEND && energy && energy->bend)
        text_add(out, energy_format(energy, -energy->bend).text);
    else if (term == TERM_SURFACE && energy && energy->surface)
        text_add(out, energy_format(energy, energy->surface).text);
    else
        return false;
    return true;
}
