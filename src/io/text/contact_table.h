/* Tables of contact energies: a symmetric matrix under a heading of letters, whole or triangular;
 * or a list of pairs, as "H H -1" on lines of their own or as "HH=-1,HP=0,PP=0". */
#ifndef IO_TEXT_CONTACT_TABLE_H
#define IO_TEXT_CONTACT_TABLE_H

#include "lattice/energy.h"

/* `given` is the path of a file, or a list with = itself. */
int contact_table_read(struct context *context, const char *given, struct contact_table *table);

#endif
