/* What every reader of walks fills in. */
#ifndef IO_WALKS_WRITTEN_H
#define IO_WALKS_WRITTEN_H

#include "lattice/board.h"

enum notation {
    NOTATION_PAPER,
    NOTATION_LATPACK,
    NOTATION_LATPACK_RELATIVE,
    NOTATION_LATTICEPROTEINS,
    NOTATION_HPSANDBOX,
    NOTATION_PROSPR,
    NOTATION_SITES,
    /* These fill a whole file. */
    NOTATION_COORDINATES,
    NOTATION_XYZ,
    NOTATION_PDB,
    /* These are forms of the paper's notation, which only a writer tells apart. */
    NOTATION_LETTERS,
    NOTATION_AXES,
    NOTATION_AUTO,
};

/* A walk as it was written. It has not been checked against a geometry, or against itself. */
struct written {
    struct walk walk; /* with room for BOARD_MAX_STEPS */
    int dim;          /* the coordinates that its first site was written with, or 0 */
    bool prefixed;    /* that site came before the steps, as in 0,1:WSEE */
    struct point end; /* the last site, while sites are being read */
    enum notation notation;
};

/* Returns false when memory runs out. Free it with walk_free on its walk. */
bool written_init(struct written *written);

/* Whether a walk ends where it starts, and is long enough to be a ring. */
bool written_closed(const struct walk *walk);

#endif
