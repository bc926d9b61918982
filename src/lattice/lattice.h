/* A lattice is a set of integer bond vectors, closed under negation. Its sites are their sums.
 *
 * Bonds are numbered in pairs, a vector and its opposite, and those that use the fewest of the last
 * axes come first. Walls and periods are on the last axes. So if any bond runs along open axes
 * only, bond 0 does, and the straight walk along it is the least walk of all. */
#ifndef LATTICE_LATTICE_H
#define LATTICE_LATTICE_H

#include "base/strings.h"
#include "base/text.h"
#include "lattice/symmetry/translations.h"

enum lattice_kind {
    LATTICE_HYPERCUBIC,
    LATTICE_TRIANGULAR,
    LATTICE_FCC,
    LATTICE_BCC,
    LATTICE_MOORE,
    LATTICE_KNIGHT,
    LATTICE_CUSTOM,
};

enum { MAX_BOND_COORDINATE = 100 };

struct lattice {
    enum lattice_kind kind;
    int dim, directions;
    int reach, l1_reach; /* the largest coordinate of a bond, and the largest sum of them */
    int girth;           /* 3 if there are triangles, else 4 */
    int odd_rings;       /* 1 unless the lattice is bipartite */
    struct point bond[MAX_BONDS];
};

/* In MAX_DIM dimensions, for walks whose dimension is not yet known. */
extern const struct lattice HYPERCUBIC_LATTICE;

/* The letter of each direction: EWNSUD... on the hypercubic lattice, and elsewhere aAbBcC..., where
 * a capital is the opposite step. The string may be longer than the lattice needs. */
const char *lattice_letters(const struct lattice *lattice);

/* The direction of a vector, or NO_DIRECTION if it is no bond. */
int lattice_direction(const struct lattice *lattice, const struct point *vector);

/* The lattice as seen on some axes (a bit each), with the other coordinates dropped. */
struct translations lattice_projection(const struct lattice *lattice, unsigned axes);

/* Whether some site has a point's coordinates on those axes. */
bool lattice_has_site(const struct lattice *lattice, const struct point *point, unsigned axes);

/* A lower bound on the steps that add up to a vector; exact on the hypercubic lattice. */
int lattice_steps_at_least(const struct lattice *lattice, const struct point *vector);

/* A vector in Cartesian coordinates. Only the triangular lattice has oblique axes. */
void lattice_cartesian(const struct lattice *lattice, const struct point *vector,
                       double cartesian[MAX_DIM]);

/* The square of its Cartesian length, which is a whole number on every lattice. */
int64_t lattice_norm_squared(const struct lattice *lattice, const struct point *vector);

static inline bool lattice_is_hypercubic(const struct lattice *lattice)
{
    return lattice->kind == LATTICE_HYPERCUBIC;
}

static inline void lattice_step(const struct lattice *lattice, struct point *site, int direction)
{
    point_add(site, &lattice->bond[direction]);
}

#endif
