/* A walk as its first site and its steps. Walks sort by first site, then step by step. */
#ifndef LATTICE_WALK_H
#define LATTICE_WALK_H

#include "base/text.h"
#include "lattice/space.h"

struct walk {
    int length;
    struct point start;
    uint8_t *steps;
};

/* Makes the rod of that length at zero. Returns false when memory runs out. */
bool walk_init(struct walk *walk, int length);
void walk_free(struct walk *walk);

/* Between walks of one length. */
void walk_copy(struct walk *to, const struct walk *from);
int walk_compare(const struct walk *a, const struct walk *b);

/* The number of places where the direction changes. */
int walk_bends(const struct walk *walk);

/* The least dimension that holds the steps of a hypercubic walk. */
int walk_dimension(const struct walk *walk);

/* The signed area of a ring on the square lattice: positive if it runs anticlockwise. */
int64_t walk_area(const struct walk *ring);

/* Writes the length + 1 sites, unwrapped. */
void walk_sites(const struct walk *walk, const struct lattice *lattice, struct point *sites);

/* Appends the steps as plain letters. */
void walk_spell(const struct walk *walk, const struct lattice *lattice, struct text *out);

/* The same, after "X,Y:" in a space whose walks differ in their first site. */
void walk_name(const struct walk *walk, const struct space *space, struct text *out);

/* Reads walk->length plain letters; returns false on anything else. */
bool walk_read_letters(struct walk *walk, const struct lattice *lattice, const char *letters);

enum walk_fault { WALK_VALID, WALK_OUTSIDE, WALK_MEETS_ITSELF, WALK_OPEN_RING, WALK_NO_MEMORY };

/* Whether a walk ends, unwrapped, where it starts, and is long enough to be a ring. */
bool walk_is_closed(const struct walk *walk, const struct lattice *lattice);

/* Says why a walk is no self-avoiding walk or ring of the geometry. `site` is the first site at
 * fault, and `earlier` the one that it meets. Costs N log N, for any N. */
enum walk_fault walk_find_fault(const struct walk *walk, const struct geometry *geometry, bool ring,
                                int *site, int *earlier);

/* The same as a refusal, naming the step at fault. */
int walk_check(const struct walk *walk, const struct geometry *geometry, bool ring,
               struct context *context);

#endif
