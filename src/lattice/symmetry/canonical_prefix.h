/* The automaton that tells which steps keep a prefix canonical, for one thread. */
#ifndef LATTICE_SYMMETRY_CANONICAL_PREFIX_H
#define LATTICE_SYMMETRY_CANONICAL_PREFIX_H

#include "lattice/symmetry/stabilizer_chain.h"
#include "lattice/symmetry/symmetry.h"

struct canonical_automaton {
    const struct symmetry *symmetry; /* or NULL: every walk stands for itself */
    struct point start;
    struct prefix_orbit initial;
    uint16_t *fixing; /* for the general method, else NULL */
    bool closed_form;
    struct prefix_orbit by_axes[1 << MAX_DIM]; /* for the closed form */
};

/* Starts at the origin. Returns false when memory runs out; free it either way. */
bool canonical_automaton_init(struct canonical_automaton *automaton,
                              const struct symmetry *symmetry);
void canonical_automaton_free(struct canonical_automaton *automaton);

/* Goes to a canonical first site, and returns the state of its empty prefix. */
struct prefix_orbit canonical_automaton_start(struct canonical_automaton *automaton,
                                              const struct point *start);

/* The state after a step. States must be used as a backtracker would: last in, first out. */
static inline struct prefix_orbit canonical_automaton_step(struct canonical_automaton *automaton,
                                                           struct prefix_orbit here, int step)
{
    if (__builtin_expect(automaton->closed_form, 1))
        return automaton->by_axes[here.state | 1U << step / 2];
    return here.state == 1
               ? here
               : stabilizer_chain_narrow(automaton->symmetry, here, step, automaton->fixing);
}

#endif
