/* What a picture of a walk shows, in lattice coordinates, whatever it is then drawn on.
 *
 * A periodic axis has a seam below coordinate 0, and the same again above L-1. If the walk spans
 * much of the period, the picture shows one whole period and wraps the sites into it, so that an
 * edge may leave by one seam and come back by the other. A walk that is small beside the period
 * cannot touch itself that way. It stays in one piece, and the seam may run through it. */
#ifndef IO_DRAW_SCENE_H
#define IO_DRAW_SCENE_H

#include "io/draw/picture.h"

enum face_side { SIDE_HIGH, SIDE_LOW, SIDES };

/* The box that a picture covers. */
struct bounds {
    struct point low, high;
    bool wall[MAX_DIM][SIDES]; /* just beyond that face of the box */
    bool seam[MAX_DIM][SIDES]; /* in the box or just beyond it */
};

/* The last three are contacts in a sequence, which raise, lower or leave the level. */
enum edge_kind { EDGE_BOND, EDGE_CONTACT, EDGE_ATTRACTIVE, EDGE_REPULSIVE, EDGE_NEUTRAL };

struct edge {
    int from, to, direction;
    enum edge_kind kind;
    bool wraps; /* it leaves by one seam and comes back by the other */
};

struct scene {
    const struct walk *walk;
    const struct geometry *geometry;
    const struct lattice *lattice;
    const struct energy *energy; /* NULL unless it has a letter for each site */
    int dim;
    bool ring;
    int site_count;      /* which counts a ring's root once */
    struct point *sites; /* the walk's length + 1 */
    struct edge *edges;  /* the contacts, then the bonds in their order */
    size_t contact_count, edge_count;
    struct bounds bounds; /* round the walk, and out to each wall or seam that is near it */
};

/* What the picture points to must outlive the scene. Returns false when memory runs out. Freeing a
 * zeroed or failed one is harmless. */
bool scene_init(struct scene *scene, const struct picture *picture);
void scene_free(struct scene *scene);

bool scene_has_walls(const struct scene *scene);
bool scene_has_seams(const struct scene *scene);
bool scene_has_edge(const struct scene *scene, enum edge_kind kind);

/* The coordinate of the last sites before a seam: 0, or L-1. */
int32_t scene_seam_coordinate(const struct scene *scene, int axis, enum face_side side);

/* The share of a step that lies before the first seam it meets; 1 if it meets none. */
double scene_share_before_seam(const struct scene *scene, const struct point *from, int direction);

/* Whether a point belongs to the lattice that the walk is on. */
bool scene_has_site(const struct scene *scene, const struct point *point);

/* Whether a sequence has no letters but H and P. */
bool sequence_is_hp(const char *sequence);

#endif
