/* Making lattices: the named ones, and any other from its bonds. */
#ifndef LATTICE_LATTICE_TABLE_H
#define LATTICE_LATTICE_TABLE_H

#include "lattice/lattice.h"

/* The names in turn, for help; NULL past the last. */
const char *lattice_row_name(int row);

/* Finds a name in any letter case. *dim receives the dimension that it implies, or 0. */
int lattice_find(struct context *context, const char *name, enum lattice_kind *kind, int *dim);

/* Makes a named lattice, or refuses a dimension that it does not have. */
int lattice_make(struct context *context, enum lattice_kind kind, int dim, struct lattice *lattice);

/* Reads vectors such as "1,0 -1,0 0,1 0,-1", with blanks or ; between them. */
int lattice_parse_bonds(struct context *context, const char *text, struct lattice *lattice);

/* "fcc"; "custom" for one given by its bonds. */
const char *lattice_name(const struct lattice *lattice);

/* Appends the bonds in their order, as lattice_parse_bonds reads them, with ; between. */
void lattice_write_bonds(const struct lattice *lattice, struct text *out);

#endif
