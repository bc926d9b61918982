#include "lattice/symmetry/canonical_prefix.h"

#include "lattice/symmetry/signed_permutations.h"

#include <stdlib.h>

static void go_to(struct canonical_automaton *automaton, const struct point *start)
{
    automaton->start = *start;
    if (automaton->closed_form) {
        signed_permutations_orbits(automaton->symmetry, start, automaton->by_axes);
        automaton->initial = automaton->by_axes[0];
    } else if (automaton->symmetry) {
        automaton->initial = stabilizer_chain_start(automaton->symmetry, start, automaton->fixing);
    }
}

bool canonical_automaton_init(struct canonical_automaton *automaton,
                              const struct symmetry *symmetry)
{
    *automaton = (struct canonical_automaton){.symmetry = symmetry, .initial = {UINT32_MAX, 1, 1}};
    if (!symmetry)
        return true;
    automaton->closed_form = symmetry->method == &SIGNED_PERMUTATIONS;
    if (!automaton->closed_form &&
        !(automaton->fixing = calloc((size_t)symmetry->order, sizeof *automaton->fixing)))
        return false;
    go_to(automaton, &symmetry->space.origin);
    return true;
}

void canonical_automaton_free(struct canonical_automaton *automaton)
{
    free(automaton->fixing);
    automaton->fixing = NULL;
}

struct prefix_orbit canonical_automaton_start(struct canonical_automaton *automaton,
                                              const struct point *start)
{
    if (point_compare(&automaton->start, start) != 0)
        go_to(automaton, start);
    return automaton->initial;
}
