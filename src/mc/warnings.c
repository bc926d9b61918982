/* The results are those of Caracciolo, Causo, Ferraro, Papinutto and Pelissetto, "Bilocal Dynamics
 * for Self-Avoiding Walks", and of the work that they cite; the lengths are from enumeration. */
#include "mc/warnings.h"

#include "engine/enumerate/prefixes.h"
#include "mc/exact/matrix.h"
#include "mc/exact/sampler_matrix.h"
#include "lattice/hypercubic.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

/* A space this small is worked out in a few hundredths of a second. */
enum { SMALL_STEPS = 24, SMALL_WALKS = 6000, SMALL_PIVOT_DIM = 3 };

/* In units of tau_int. */
enum { LEAST_RUN = 100, LEAST_BURN_IN = 10 };

/* The model, in the terms that the results use. */
struct facts {
    int dim, steps;
    bool fixed, ring;
    int strip;        /* the width of a strip, or -1 */
    int narrowest;    /* of the axes with two walls, or ROOM_UNLIMITED */
    bool beside_wall; /* the origin is one step from a wall */
    bool thin_tube;   /* tube:1,1 */
    bool thin_slab;   /* slab:1 */
    unsigned moves;
};

static bool has(const struct facts *facts, enum proposal proposal)
{
    return facts->moves >> proposal & 1;
}

static bool only_local(const struct facts *facts)
{
    return !has(facts, PROPOSE_B22) && !has(facts, PROPOSE_BKE) && !has(facts, PROPOSE_BEE) &&
           !has(facts, PROPOSE_PIVOT);
}

static bool is_kink_kink(const struct facts *facts)
{
    return has(facts, PROPOSE_B22) && has(facts, PROPOSE_L1);
}

static bool ends_rest(const struct facts *facts)
{
    unsigned inner = 1U << PROPOSE_L0 | 1U << PROPOSE_L00 | 1U << PROPOSE_B22;
    return !facts->ring && facts->steps > 0 && !(facts->moves & ~inner);
}

static bool plane_ring(const struct facts *facts)
{
    return facts->ring && facts->dim == 2;
}

static bool knotted_ring(const struct facts *facts)
{
    return facts->ring && facts->dim == 3 && facts->steps >= 24 && facts->narrowest >= 2;
}

static bool local_trap(const struct facts *facts)
{
    if (!only_local(facts) || facts->dim > 2)
        return only_local(facts) && facts->dim == 3 && facts->steps >= 18;
    if (facts->fixed || facts->strip > 0)
        return facts->steps >= (has(facts, PROPOSE_L1) ? 10 : 8);
    return has(facts, PROPOSE_L1) ? facts->steps >= 15 : facts->steps == 11 || facts->steps >= 13;
}

static bool reptation_trap(const struct facts *facts)
{
    /* Walling in one end takes 4d - 1 steps; in 3D the two ends can share some walls. */
    if (facts->dim > 2)
        return facts->moves == 1U << PROPOSE_BEE &&
               facts->steps >= (facts->dim == 3 ? 19 : 8 * facts->dim);
    int least = has(facts, PROPOSE_L0) ? 13 : facts->strip == 2 ? 10 : 12;
    return has(facts, PROPOSE_BEE) && !has(facts, PROPOSE_B22) && facts->steps >= least;
}

static bool kink_kink_in_space(const struct facts *facts)
{
    bool solid = facts->dim == 3 && facts->steps >= 17 && facts->narrowest >= 2;
    bool beyond = facts->dim == 4 && facts->steps >= 24 && facts->fixed && facts->narrowest >= 4;
    return is_kink_kink(facts) && (solid || beyond);
}

static bool extended_reptation_in_space(const struct facts *facts)
{
    int least = facts->thin_slab ? 21 : facts->narrowest >= 3 ? 29 : INT32_MAX;
    return has(facts, PROPOSE_BEE) && facts->dim == 3 && facts->steps >= least;
}

static bool kink_kink_narrow(const struct facts *facts)
{
    return is_kink_kink(facts) && facts->strip == 1 && facts->steps >= 4;
}

static bool kink_kink_beside_wall(const struct facts *facts)
{
    return is_kink_kink(facts) && facts->dim == 2 && facts->fixed && facts->beside_wall &&
           facts->steps >= 4 && (facts->steps % 2 == 0 || facts->strip == 2);
}

static bool kink_end_in_strip(const struct facts *facts)
{
    return facts->moves == 1U << PROPOSE_BKE && facts->fixed && facts->strip > 0 &&
           facts->steps >= 2 * facts->strip + 3;
}

static bool kink_end_too_short(const struct facts *facts)
{
    return has(facts, PROPOSE_BKE) && facts->steps > 0 && facts->steps < 3;
}

static bool pivot_in_strip(const struct facts *facts)
{
    double layers = facts->strip + 1.0;
    return has(facts, PROPOSE_PIVOT) && facts->strip > 0 &&
           (facts->steps > layers * layers ||
            (facts->strip == 3 && facts->fixed && !facts->beside_wall && facts->steps >= 14));
}

static bool pivot_in_tube(const struct facts *facts)
{
    return has(facts, PROPOSE_PIVOT) && facts->thin_tube && facts->steps >= 8;
}

static const struct {
    bool (*applies)(const struct facts *facts);
    const char *reason;
} TRAPS[] = {
    {ends_rest, "no move shifts an end"},
    {plane_ring, "a ring in the plane keeps its orientation, though the other one has the same "
                 "means"},
    {knotted_ring, "a ring keeps its knot type, and from N = 24 some unknots are trapped too"},
    {local_trap, "local moves leave some long walks trapped, in the plane from about N = 11; "
                 "take extended-reptation or kink-end-l0"},
    {reptation_trap, "a long walk can have both ends walled in, in the plane from N = 12; take "
                     "extended-reptation"},
    {kink_kink_in_space, "kink-kink with a fixed end leaves walks trapped, in 3D "
                         "from N = 17 and in 4D from 24; take kink-end"},
    {extended_reptation_in_space,
     "in three dimensions extended reptation leaves rare walks frozen, first at N = 29, and in "
     "slab:1 at 21; kink-end has no such walks"},
    {kink_kink_narrow, "kink-kink needs a strip of width 2 or more; take kink-end-l0"},
    {kink_kink_beside_wall, "kink-kink leaves walks trapped when the origin is one step from a "
                            "wall; take kink-end-l0"},
    {kink_end_in_strip, "in a strip of width w, kink-end freezes zigzags from the wall whenever "
                        "2w+1 divides N-2; take kink-end-l0"},
    {kink_end_too_short, "a walk of fewer than 3 steps has no kink-end move"},
    {pivot_in_strip, "a long walk in a strip has no room to pivot; take kink-end-l0"},
    {pivot_in_tube, "in the narrowest tube pivots fail from N = 8; take kink-end"},
};

const char *warnings_known_trap(const struct space *space, const struct sampler_params *params)
{
    const struct geometry *geometry = &space->geometry;
    bool strip = geometry->dim == 2 && geometry->width[0] < 0 && geometry->width[1] >= 0;
    struct facts facts = {.dim = geometry->dim,
                          .steps = space->steps,
                          .fixed = space->ensemble == ENSEMBLE_FIXED,
                          .ring = space->ensemble == ENSEMBLE_RING,
                          .strip = strip ? geometry->width[1] : -1,
                          .narrowest = ROOM_UNLIMITED,
                          .moves = params->proposals};
    facts.thin_slab = facts.dim == 3 && geometry->width[1] < 0 && geometry->width[2] == 1;
    facts.thin_tube = facts.dim == 3 && geometry->width[1] == 1 && geometry->width[2] == 1;
    for (int direction = 0; direction < space_directions(space); direction++) {
        int32_t width = geometry->width[direction_axis(direction)];
        if (width >= 0 && width < facts.narrowest)
            facts.narrowest = width;
        facts.beside_wall |= geometry_room(geometry, &space->origin, direction_axis(direction), direction_sign(direction) < 0) == 1;
    }
    for (size_t i = 0; i < COUNT_OF(TRAPS); i++)
        if (TRAPS[i].applies(&facts))
            return TRAPS[i].reason;
    return NULL;
}

PRINTF_LIKE(2, 3) static void warn(struct warnings *warnings, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warnings->text[warnings->count++], sizeof *warnings->text, format, arguments);
    va_end(arguments);
}

/* The number of classes of walks, or 0 if the space is not small. */
static int count_classes(struct context *context, const struct space *space,
                         struct sampler_params params, uint32_t *classes)
{
    struct extent extent;
    *classes = 0;
    if (space->steps > SMALL_STEPS || space_starts(space) > SMALL_WALKS ||
        (params.method.scheme == SCHEME_PIVOT && space->geometry.dim > SMALL_PIVOT_DIM))
        return ERGOSAW_OK;
    int status = extent_estimate(context, space, &extent);
    if (status || extent.walks > SMALL_WALKS)
        return status;
    struct matrix matrix;
    struct components components = {0};
    params.method.persistent = false;
    params.epsilon = 0;
    if (!(status = matrix_from_sampler(context, space, &params, &matrix))) {
        struct digraph graph = matrix_graph(&matrix);
        status = digraph_components(context, &graph, &components);
    }
    *classes = components.count;
    components_free(&components);
    matrix_free(&matrix);
    return status;
}

int warnings_sampler(struct context *context, const struct space *space,
                     const struct sampler_params *params, struct warnings *warnings)
{
    const char *reason = warnings_known_trap(space, params);
    uint32_t classes;
    int status = count_classes(context, space, *params, &classes);
    if (params->method.printed)
        warn(warnings,
             "%s breaks detailed balance, so its means are biased; take kink-end, and see "
             "'ergosaw chain'",
             params->method.name);
    if (!status && classes > 1)
        warn(warnings, "%s is not ergodic here, and samples one of %s classes%s%s",
             params->method.name, strings_format_count(classes).text, reason ? ": " : "",
             reason ? reason : "");
    else if (!status && !classes && reason)
        warn(warnings, "%s is not ergodic in general for such a model: %s", params->method.name,
             reason);
    return status;
}

bool warnings_statistics(const struct run_plan *plan, const struct run_summary *summary,
                         bool own_start, struct warnings *warnings)
{
    double steps = plan->space.steps, attempts = (double)plan->attempts, tau = summary->slowest;
    /* A run may end before its slowest mode has shown itself, but this much is known beforehand. */
    double least = plan->params.method.scheme == SCHEME_PIVOT ? 10 * steps : steps * steps;
    bool varied = false;
    for (int k = 0; k < OBSERVABLES; k++)
        varied |= summary->observable[k].error != 0;
    if (attempts < LEAST_RUN * tau)
        warn(warnings,
             "the run is too short for its autocorrelation time, which is at least %.2g "
             "attempts, so the errors are too small; take --attempts %.0e or more",
             tau, 10 * LEAST_RUN * tau);
    else if (attempts < fmax(least, LEAST_RUN) || (varied && isnan(tau)))
        warn(warnings,
             "the run is too short to show its autocorrelation time; take --attempts %.0e "
             "or more, with many measurements",
             LEAST_RUN * fmax(fmax(least, LEAST_RUN), (double)plan->interval));
    else if (!summary->accepted && steps > 0)
        warn(warnings, "no move was accepted, so the walk is frozen or the run is too short; "
                       "take another --start, sampler or --epsilon");
    else if (!own_start && (double)plan->burn_in + 1 < LEAST_BURN_IN * tau)
        warn(warnings,
             "the burn-in is too short to forget the first walk; take --burn-in %.0e or "
             "more",
             3 * LEAST_BURN_IN * tau);
    else
        return true;
    return false;
}
