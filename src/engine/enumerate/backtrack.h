/* The tree of prefixes whose leaves are the walks of a space, or one walk of each orbit. Every
 * enumeration descends it, in the walks' sort order. */
#ifndef ENGINE_ENUMERATE_BACKTRACK_H
#define ENGINE_ENUMERATE_BACKTRACK_H

#include "lattice/board.h"
#include "lattice/symmetry/canonical_prefix.h"

struct backtrack {
    struct board board;              /* holds the present prefix */
    const struct symmetry *symmetry; /* or NULL for every walk */
    struct canonical_automaton automaton;
    bool guided;                 /* a ring or a box: the steps left narrow the choice */
    int spare;                   /* in a box, the sites that a whole walk leaves empty */
    struct prefix_orbit *orbits; /* for each length of the prefix */
    struct point end;            /* unwrapped; kept only if guided */
};

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool backtrack_init(struct backtrack *backtrack, const struct space *space,
                    const struct symmetry *symmetry);
void backtrack_free(struct backtrack *backtrack);

/* Goes to a prefix, which is canonical if the tree has a symmetry. */
void backtrack_load(struct backtrack *backtrack, const struct walk *prefix);

unsigned backtrack_guide(const struct backtrack *backtrack, unsigned steps);

/* A bit for each step to an empty site that keeps the prefix canonical. */
static inline unsigned backtrack_open_steps(const struct backtrack *backtrack)
{
    int length = backtrack->board.walk.length;
    return board_exits(&backtrack->board, length) & backtrack->orbits[length].steps;
}

/* A bit for each step by which an incomplete prefix may go on. */
static inline unsigned backtrack_children(const struct backtrack *backtrack)
{
    unsigned steps = backtrack_open_steps(backtrack);
    return backtrack->guided ? backtrack_guide(backtrack, steps) : steps;
}

static inline void backtrack_push(struct backtrack *backtrack, int step)
{
    int length = backtrack->board.walk.length;
    if (backtrack->guided)
        lattice_step(space_lattice(&backtrack->board.space), &backtrack->end, step);
    backtrack->orbits[length + 1] =
        canonical_automaton_step(&backtrack->automaton, backtrack->orbits[length], step);
    board_push(&backtrack->board, step);
}

static inline void backtrack_pop(struct backtrack *backtrack)
{
    const struct walk *prefix = &backtrack->board.walk;
    if (backtrack->guided)
        lattice_step(space_lattice(&backtrack->board.space), &backtrack->end,
                     direction_opposite(prefix->steps[prefix->length - 1]));
    board_pop(&backtrack->board);
}

/* The number of walks that the present prefix stands for. */
static inline int backtrack_orbit(const struct backtrack *backtrack)
{
    return backtrack->orbits[backtrack->board.walk.length].size;
}

/* Visits every walk of a space in order, on the calling thread, until `visit` returns a status
 * other than 0. Stops when the context says so; `expected` walks, if not 0, scale the progress. */
int backtrack_each_walk(struct context *context, const struct space *space, double expected,
                        int (*visit)(void *data, const struct board *board), void *data);

#endif
