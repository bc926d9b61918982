#include "io/draw/projection.h"

#include <math.h>

/* The sites and scenes that are looked at in choosing a view. */
enum { JUDGED_SITES = 100, JUDGED_SCENES = 24 };

/* A site this far from a bond is plainly clear of it. */
static const double CLEAR = 0.22;

static struct projection projection_at(double azimuth, double elevation)
{
    double turn = azimuth * M_PI / 180, tilt = elevation * M_PI / 180;
    return (struct projection){{
        {cos(turn), sin(turn) * sin(tilt), sin(turn) * cos(tilt)},
        {sin(turn), -cos(turn) * sin(tilt), -cos(turn) * cos(tilt)},
        {0, -cos(tilt), sin(tilt)},
        /* Further axes take slants of their own. */
        {-0.53, -0.47, -0.31},
        {0.37, -0.79, -0.43},
        {-0.83, -0.17, -0.59},
    }};
}

struct place projection_project(const struct projection *projection, const struct lattice *lattice,
                                const struct point *site)
{
    struct place place = {0};
    double cartesian[MAX_DIM];
    lattice_cartesian(lattice, site, cartesian);
    for (int axis = 0; axis < MAX_DIM; axis++) {
        place.x += cartesian[axis] * projection->axes[axis].x;
        place.y += cartesian[axis] * projection->axes[axis].y;
        place.near += cartesian[axis] * projection->axes[axis].near;
    }
    return place;
}

static double distance_to_bond(struct place site, struct place from, struct place to)
{
    double x = to.x - from.x, y = to.y - from.y;
    double along = ((site.x - from.x) * x + (site.y - from.y) * y) / (x * x + y * y);
    struct place nearest = place_between(from, to, fmin(fmax(along, 0), 1));
    x = site.x - nearest.x;
    y = site.y - nearest.y;
    return sqrt(x * x + y * y);
}

/* Grows as sites come close to bonds that are not their own. */
static double clutter(const struct projection *projection, const struct scene *scene)
{
    struct place places[JUDGED_SITES];
    int count = scene->walk->length < JUDGED_SITES ? scene->walk->length + 1 : JUDGED_SITES;
    double sum = 0;
    for (int i = 0; i < count; i++)
        places[i] = projection_project(projection, scene->lattice, &scene->sites[i]);
    for (int site = 0; site < count; site++) {
        for (int bond = 0; bond + 1 < count; bond++) {
            if (site == bond || site == bond + 1 ||
                scene->edges[scene->contact_count + (size_t)bond].wraps)
                continue;
            double lack = CLEAR - distance_to_bond(places[site], places[bond], places[bond + 1]);
            if (lack > 0)
                sum += lack * lack * lack;
        }
    }
    return sum;
}

struct projection projection_choose(const struct scene *scenes, size_t count, int dim)
{
    struct projection best = {{{1, 0, 0}, {0, -1, 0}}};
    double least = INFINITY;
    if (dim == 2)
        return best;
    for (int azimuth = 18; azimuth <= 40; azimuth += 2) {
        for (int elevation = 14; elevation <= 34; elevation += 2) {
            struct projection projection = projection_at(azimuth, elevation);
            /* Among equally clear views, the one nearest to the customary one. */
            double sum = 1e-6 * hypot(azimuth - 28, elevation - 22);
            for (size_t i = 0; i < count && i < JUDGED_SCENES; i++)
                sum += clutter(&projection, &scenes[i]);
            if (sum < least) {
                least = sum;
                best = projection;
            }
        }
    }
    return best;
}
