/* Walks given by their sites: on one line, or as a table that a person or a spreadsheet saved.
 *
 * Every row from the first site on must be a site, so that a damaged row is an error and never a
 * shorter walk. Columns other than coordinates are skipped only if they hold no numbers, or if a
 * heading names the columns x, y and z. */
#ifndef IO_WALKS_SITES_H
#define IO_WALKS_SITES_H

#include "io/text/encoding.h"
#include "io/walks/written.h"

/* The functions that return a bool explain a failure in the context, unless that is NULL. */

/* Extends a walk, which starts with its `dim` 0, to a site given in lattice units. */
bool sites_add(struct context *context, const double *coordinates, int dim,
               struct written *written);

/* Whether a line looks like "0,0 1,0 1,1", "(0,0) (1,0)" or "[[0,0],[1,0]]". */
bool sites_listed(struct span line);
bool sites_read_line(struct context *context, struct span line, struct written *written);

/* Whether a line is just the heading x, y or x, y, z. */
bool sites_headed(struct span line);

/* Whether a decoded text has rows of numbers, as a table has. */
bool sites_tabled(struct span text);
bool sites_read_table(struct context *context, struct span text, struct written *written);

/* Appends the sites with commas within each and `between` between them. */
void sites_write(const struct walk *walk, int dim, const char *between, struct text *out);

/* Puts a line's number before the context's message, and returns false. */
bool sites_blame(struct context *context, int line);

#define sites_refuse(context, ...)                                                                 \
    ((context) ? context_explain(context, __VA_ARGS__) : (void)0, false)

#endif
