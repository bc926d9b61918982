/* The lines that pass between ergosaw and the user's moves. A request is the sites of a walk,
 * "0,0 1,0 1,1". An answer is proposals in that form with ';' between, each with an optional
 * "@ PROBABILITY".
 *
 * A plug-in is too fast for that, so its process may also send a proposal in a brief form that is
 * private to this file: '=', the first site, ' ', a letter a step, and the probability's bits. */
#ifndef MOVES_USER_PROTOCOL_H
#define MOVES_USER_PROTOCOL_H

#include "base/rational.h"
#include "lattice/walk.h"

/* An unbroken chain of the right length, which need not avoid itself or the walls. */
struct proposed_walk {
    struct point start;
    bool weighted;
    struct rational probability;
};

/* Start with {0}. */
struct answer {
    bool takes_brief;
    struct proposed_walk *proposals;
    uint8_t *steps; /* of one proposal after another */
    size_t count, capacity, steps_capacity;
    /* The last probability read, because most repeat the one before. */
    struct phrase last_text;
    struct rational last_probability;
};

void protocol_write_walk(const struct walk *walk, int dim, struct text *out);

/* Appends a plug-in's proposal and its ';': briefly if it is valid, and else in full, so that
 * answer_read can say what is wrong with it. */
void protocol_write_proposal(const int *sites, int dim, int steps, double probability,
                             struct text *out);

/* Reads a coordinate after any blanks, and moves the cursor past it. */
bool protocol_read_coordinate(const char **cursor, int *coordinate);

/* Reads a NUL-terminated answer about a walk of `steps` steps. For a wrong one, the message is the
 * fault and its remedy, for the caller to put the walk before. */
int answer_read(struct answer *answer, struct context *context, const char *line, size_t length,
                int dim, int steps);

/* A hash of the proposals, whatever their order. */
uint64_t answer_fingerprint(const struct answer *answer, int steps);
void answer_free(struct answer *answer);

#endif
