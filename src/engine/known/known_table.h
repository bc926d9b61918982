/* What the files of results/ say of built-in moves. `scripts/reproduce known` writes the table. */
#ifndef ENGINE_KNOWN_KNOWN_TABLE_H
#define ENGINE_KNOWN_KNOWN_TABLE_H

/* The verdicts on one model. Lengths are written like 11,13-20,24+2, where the last stands for 24,
 * 26, 28 and so on; or - for none. */
struct known_row {
    const char *lattice;
    int dim;
    const char *geometry, *ensemble, *origin, *moves;
    const char *ergodic, *failing;
};

/* A walk or a family, as family_read takes it, that is trapped in some model of its lattice. */
struct known_walk {
    const char *lattice;
    int dim, size, proof_member;
    const char *word;
};

/* Each ends with a zeroed entry. The walks go by rising length. */
extern const struct known_row KNOWN_ROWS[];
extern const struct known_walk KNOWN_WALKS[];

#endif
