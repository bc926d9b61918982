#include "io/draw/scene.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A wall or a seam further off than this would dwarf the walk. */
enum { WALL_REACH = 12 };

/* A period is shown whole if it exceeds the span of the walk by no more than this. */
enum { WRAP_SLACK = 8 };

static void span_sites(struct scene *scene, int axis)
{
    int32_t *low = &scene->bounds.low.x[axis], *high = &scene->bounds.high.x[axis];
    *low = *high = scene->sites[0].x[axis];
    for (int i = 1; i <= scene->walk->length; i++) {
        int32_t x = scene->sites[i].x[axis];
        *low = x < *low ? x : *low;
        *high = x > *high ? x : *high;
    }
}

static void reach_walls(struct scene *scene, int axis)
{
    struct bounds *bounds = &scene->bounds;
    int32_t below = geometry_room(scene->geometry, &bounds->low, axis, true);
    int32_t above = geometry_room(scene->geometry, &bounds->high, axis, false);
    /* A wall that the walk has passed through is on no face of the box. */
    bounds->wall[axis][SIDE_LOW] = below >= 0 && below <= WALL_REACH;
    bounds->wall[axis][SIDE_HIGH] = above >= 0 && above <= WALL_REACH;
    if (bounds->wall[axis][SIDE_LOW])
        bounds->low.x[axis] -= below;
    if (bounds->wall[axis][SIDE_HIGH])
        bounds->high.x[axis] += above;
}

static void reach_seams(struct scene *scene, int axis)
{
    int32_t *low = &scene->bounds.low.x[axis], *high = &scene->bounds.high.x[axis];
    int32_t period = scene->geometry->period[axis], last = period - 1;
    int32_t slack = period - (*high - *low);
    bool *seam = scene->bounds.seam[axis];
    if (slack <= WRAP_SLACK || slack <= scene->lattice->reach) {
        for (int i = 0; i <= scene->walk->length; i++)
            scene->sites[i].x[axis] = (scene->sites[i].x[axis] % period + period) % period;
        *low = 0;
        *high = last;
        seam[SIDE_LOW] = seam[SIDE_HIGH] = true;
    } else if (*low < 0 || *high > last) {
        seam[SIDE_LOW] = *low < 0;
        seam[SIDE_HIGH] = *high > last;
    } else {
        seam[SIDE_LOW] = *low <= WALL_REACH;
        seam[SIDE_HIGH] = last - *high <= WALL_REACH;
        *low = seam[SIDE_LOW] ? 0 : *low;
        *high = seam[SIDE_HIGH] ? last : *high;
    }
}

static void place_sites(struct scene *scene)
{
    struct walk walk = *scene->walk;
    geometry_wrap(scene->geometry, &walk.start);
    walk_sites(&walk, scene->lattice, scene->sites);
    for (int axis = 0; axis < scene->dim; axis++) {
        span_sites(scene, axis);
        if (scene->geometry->period[axis])
            reach_seams(scene, axis);
        else
            reach_walls(scene, axis);
    }
}

static void add_edge(struct scene *scene, int from, int to, int direction, enum edge_kind kind)
{
    struct point end = scene->sites[from];
    lattice_step(scene->lattice, &end, direction);
    bool wraps = point_compare(&end, &scene->sites[to]) != 0;
    scene->edges[scene->edge_count++] = (struct edge){from, to, direction, kind, wraps};
}

static enum edge_kind contact_kind(const struct scene *scene, int site, int other)
{
    if (!scene->energy)
        return EDGE_CONTACT;
    int32_t level = energy_contact(scene->energy, site, other);
    if (level == 0)
        return EDGE_NEUTRAL;
    return level > 0 ? EDGE_ATTRACTIVE : EDGE_REPULSIVE;
}

struct occupant {
    struct point place; /* wrapped */
    int site;
};

static int compare_occupants(const void *left, const void *right)
{
    const struct occupant *a = left, *b = right;
    return point_compare(&a->place, &b->place);
}

/* Sites are found by sorting, since a board takes only valid walks of a limited length. */
static bool add_contacts(struct scene *scene)
{
    size_t count = (size_t)scene->site_count;
    struct occupant *occupants = calloc(count, sizeof *occupants);
    if (!occupants)
        return false;
    for (int site = 0; site < scene->site_count; site++) {
        occupants[site] = (struct occupant){scene->sites[site], site};
        geometry_wrap(scene->geometry, &occupants[site].place);
    }
    qsort(occupants, count, sizeof *occupants, compare_occupants);
    for (int from = 0; from < scene->site_count; from++) {
        for (int direction = 0; direction < scene->lattice->directions; direction += 2) {
            struct occupant sought = {.place = scene->sites[from]};
            lattice_step(scene->lattice, &sought.place, direction);
            geometry_wrap(scene->geometry, &sought.place);
            const struct occupant *found =
                bsearch(&sought, occupants, count, sizeof *occupants, compare_occupants);
            if (!found)
                continue;
            int gap = abs(found->site - from);
            bool bonded = gap == 1 || (scene->ring && gap == scene->site_count - 1);
            if (!bonded)
                add_edge(scene, from, found->site, direction,
                         contact_kind(scene, from, found->site));
        }
    }
    scene->contact_count = scene->edge_count;
    free(occupants);
    return true;
}

bool scene_init(struct scene *scene, const struct picture *picture)
{
    const struct walk *walk = picture->walk;
    const struct lattice *lattice = &picture->geometry->lattice;
    size_t sites = (size_t)walk->length + 1, edges_a_site = (size_t)lattice->directions / 2 + 1;
    *scene = (struct scene){.walk = walk,
                            .geometry = picture->geometry,
                            .lattice = lattice,
                            .dim = picture->geometry->dim,
                            .ring = walk_is_closed(walk, lattice),
                            .sites = calloc(sites, sizeof *scene->sites),
                            .edges = calloc(sites * edges_a_site, sizeof *scene->edges)};
    scene->site_count = scene->ring ? walk->length : walk->length + 1;
    if (picture->energy && picture->energy->sites == scene->site_count)
        scene->energy = picture->energy;
    bool ready = scene->sites && scene->edges;
    if (ready)
        place_sites(scene);
    if (!ready || !add_contacts(scene)) {
        scene_free(scene);
        return false;
    }
    for (int i = 0; i < walk->length; i++)
        add_edge(scene, i, i + 1, walk->steps[i], EDGE_BOND);
    return true;
}

void scene_free(struct scene *scene)
{
    free(scene->sites);
    free(scene->edges);
    *scene = (struct scene){0};
}

bool scene_has_walls(const struct scene *scene)
{
    return memchr(scene->bounds.wall, true, sizeof scene->bounds.wall) != NULL;
}

bool scene_has_seams(const struct scene *scene)
{
    return memchr(scene->bounds.seam, true, sizeof scene->bounds.seam) != NULL;
}

bool scene_has_edge(const struct scene *scene, enum edge_kind kind)
{
    for (size_t i = 0; i < scene->edge_count; i++)
        if (scene->edges[i].kind == kind)
            return true;
    return false;
}

int32_t scene_seam_coordinate(const struct scene *scene, int axis, enum face_side side)
{
    return side == SIDE_LOW ? 0 : scene->geometry->period[axis] - 1;
}

double scene_share_before_seam(const struct scene *scene, const struct point *from, int direction)
{
    double share = 1;
    for (int axis = 0; axis < scene->dim; axis++) {
        const bool *seam = scene->bounds.seam[axis];
        int32_t step = scene->lattice->bond[direction].x[axis];
        if (!step || !seam[SIDE_LOW] || !seam[SIDE_HIGH])
            continue;
        int32_t last = scene_seam_coordinate(scene, axis, step < 0 ? SIDE_LOW : SIDE_HIGH);
        share = fmin(share, (abs(last - from->x[axis]) + 0.5) / abs(step));
    }
    return share;
}

bool scene_has_site(const struct scene *scene, const struct point *point)
{
    /* The free ensemble may have shifted the walk off the sites that the origin has. */
    struct point offset = point_difference(point, &scene->sites[0]);
    return lattice_has_site(scene->lattice, &offset, (1U << scene->dim) - 1);
}

bool sequence_is_hp(const char *sequence)
{
    return sequence[strspn(sequence, "HP")] == '\0';
}
