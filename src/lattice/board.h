/* A walk laid out on the lattice, so that "who is at this site?" costs one look.
 *
 * Short walks lie on a grid that has the walls drawn in. Where a grid would be too large (long
 * walks, many dimensions), and on periodic axes, a hash table of coordinates answers the same
 * questions. Sites are always named relative to a site of the walk, so callers cannot tell the
 * difference. */
#ifndef LATTICE_BOARD_H
#define LATTICE_BOARD_H

#include "lattice/bond_sums.h"
#include "lattice/symmetry/point_group.h"
#include "lattice/walk.h"

#include <assert.h>

enum {
    BOARD_MAX_STEPS = 10000,
    /* What a look finds where there is no site of the walk. Both exceed every index. */
    BOARD_WALL = 0xfffe,
    BOARD_EMPTY = 0xffff,
};

struct board {
    struct space space;
    struct walk walk; /* the steps laid so far */
    int closing;      /* the index of a ring's last site, which is not marked; or -1 */
    int directions;
    bool enclosed;   /* the grid shows walls on every side */
    uint16_t *marks; /* the grid or the hash table: the complement of what a look finds */
    uint32_t *cells; /* where each site is marked */
    int32_t stride[MAX_BONDS];
    int32_t axis_stride[MAX_DIM], side[MAX_DIM];
    struct point corner; /* of the grid */
    struct point *sites; /* wrapped; only with a hash table */
    bool periodic;
    uint32_t size; /* of marks */

    /* For the moves, on any lattice but the hypercubic one; there NULL and empty. */
    struct bond_sums *sums;
    struct point_group point_group;
};

/* Starts with the walk of no steps at the origin. Returns false when memory runs out. */
bool board_init(struct board *board, const struct space *space);
void board_free(struct board *board);

/* Lays a valid walk, of at most the space's length, reusing the prefix that is already there. */
void board_load(struct board *board, const struct walk *walk);

/* The pairs of neighbouring sites that no bond joins. */
int board_contacts(const struct board *board);

/* The level of the walk, or of the prefix, in the units of the space's energy. */
int64_t board_level(const struct board *board);

/* What the site w(index), which lies at `place`, adds to the level of the sites before it. */
int64_t board_site_level(const struct board *board, int index, const struct point *place);

/* Where a site is. Unless the board has a hash table, that costs time linear in the index. */
struct point board_site(const struct board *board, int index);

/* As board_look, for any place. */
int board_look_at(const struct board *board, const struct point *place);

/* Whether `count` steps from a place avoid the walls and the sites first..last. They must be the
 * image of a part of the walk, which can then meet itself only by wrapping; that is tested too. */
bool board_path_clear(const struct board *board, const struct point *from, const uint8_t *steps,
                      int count, int first, int last);

/* False only if no path of `steps` steps leaves the last site, because too few empty sites are
 * within reach or too many of them are dead ends. Meant for small, crowded boxes. */
bool board_has_room(const struct board *board, int steps);

/* The hash table's side of the inline functions. */
int board_hash_look(const struct board *board, int site, int first, int second);
int board_hash_look_at(const struct board *board, const struct point *place);
uint32_t board_hash_place(struct board *board, int site, int step);

/* The index of the site one step from w(site), or BOARD_EMPTY or BOARD_WALL. */
static inline int board_look(const struct board *board, int site, int direction)
{
    if (__builtin_expect(board->sites != NULL, 0))
        return board_hash_look(board, site, direction, NO_DIRECTION);
    return BOARD_EMPTY ^ board->marks[board->cells[site] + (uint32_t)board->stride[direction]];
}

/* The same, two steps from w(site). */
static inline int board_look_twice(const struct board *board, int site, int first, int second)
{
    if (__builtin_expect(board->sites != NULL, 0))
        return board_hash_look(board, site, first, second);
    uint32_t away = (uint32_t)(board->stride[first] + board->stride[second]);
    return BOARD_EMPTY ^ board->marks[board->cells[site] + away];
}

/* A bit for each direction that leads from w(site) to an empty site. */
static inline unsigned board_exits(const struct board *board, int site)
{
    unsigned exits = 0;
    for (int direction = 0; direction < board->directions; direction++)
        exits |= (unsigned)(board_look(board, site, direction) == BOARD_EMPTY) << direction;
    return exits;
}

/* Adds a step to an empty site, or the step that closes a ring. */
static inline void board_push(struct board *board, int direction)
{
    assert(board->walk.length < board->space.steps && direction < board->directions);
    int site = ++board->walk.length;
    uint32_t cell = __builtin_expect(board->sites != NULL, 0)
                        ? board_hash_place(board, site, direction)
                        : board->cells[site - 1] + (uint32_t)board->stride[direction];
    board->cells[site] = cell;
    assert((BOARD_EMPTY ^ board->marks[cell]) == (site == board->closing ? 0 : BOARD_EMPTY));
    if (site != board->closing)
        board->marks[cell] = (uint16_t)(BOARD_EMPTY ^ site);
    board->walk.steps[site - 1] = (uint8_t)direction;
}

/* Takes back the last step. Last in, first out is also what keeps the hash table valid. */
static inline void board_pop(struct board *board)
{
    int site = board->walk.length--;
    if (site != board->closing)
        board->marks[board->cells[site]] = 0;
}

#endif
