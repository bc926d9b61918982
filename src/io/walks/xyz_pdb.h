/* XYZ and PDB files, for molecular viewers: one carbon atom a site.
 *
 * Both formats always have three coordinates and any unit of length. So a reader takes the unit
 * from the bonds, and a writer says in the title when the walk is two-dimensional. */
#ifndef IO_WALKS_XYZ_PDB_H
#define IO_WALKS_XYZ_PDB_H

#include "io/walks/notation.h"

/* NOTATION_XYZ, NOTATION_PDB, or NOTATION_AUTO if a decoded text is neither. */
enum notation molecule_detect(struct span text);

/* Reads the next frame or model off the front of `rest`; `line` counts the lines taken. Leaves the
 * walk with no steps if there is none. */
int molecule_read(struct context *context, enum notation format, struct span *rest, int *line,
                  struct written *written);

/* Appends a walk whose bonds are `spacing` long. `model` numbers it among several, or is 0; a PDB
 * file of models needs "END" after the last. */
int molecule_write(struct context *context, enum notation format, const struct walk *walk, int dim,
                   double spacing, size_t model, struct text *out);

#endif
