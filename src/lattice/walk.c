#include "lattice/walk.h"

#include "lattice/hypercubic.h"

#include <stdlib.h>
#include <string.h>

bool walk_init(struct walk *walk, int length)
{
    *walk = (struct walk){.length = length, .steps = calloc((size_t)length + 1, 1)};
    return walk->steps != NULL;
}

void walk_free(struct walk *walk)
{
    free(walk->steps);
    walk->steps = NULL;
}

void walk_copy(struct walk *to, const struct walk *from)
{
    to->start = from->start;
    memcpy(to->steps, from->steps, (size_t)from->length);
}

int walk_compare(const struct walk *a, const struct walk *b)
{
    /* Usually the first sites are equal, which is quicker to test than their order. */
    if (memcmp(&a->start, &b->start, sizeof a->start) != 0)
        return point_compare(&a->start, &b->start);
    return memcmp(a->steps, b->steps, (size_t)a->length);
}

int walk_bends(const struct walk *walk)
{
    int bends = 0;
    for (int i = 1; i < walk->length; i++)
        bends += walk->steps[i] != walk->steps[i - 1];
    return bends;
}

int walk_dimension(const struct walk *walk)
{
    int dim = 0;
    for (int i = 0; i < walk->length; i++)
        if (direction_axis(walk->steps[i]) >= dim)
            dim = direction_axis(walk->steps[i]) + 1;
    return dim;
}

int64_t walk_area(const struct walk *ring)
{
    int64_t area = 0, x = 0;
    for (int i = 0; i < ring->length; i++) {
        int step = ring->steps[i];
        x += direction_axis(step) == 0 ? direction_sign(step) : 0;
        area += direction_axis(step) == 1 ? x * direction_sign(step) : 0;
    }
    return area;
}

void walk_sites(const struct walk *walk, const struct lattice *lattice, struct point *sites)
{
    sites[0] = walk->start;
    for (int i = 0; i < walk->length; i++) {
        sites[i + 1] = sites[i];
        lattice_step(lattice, &sites[i + 1], walk->steps[i]);
    }
}

void walk_spell(const struct walk *walk, const struct lattice *lattice, struct text *out)
{
    const char *letters = lattice_letters(lattice);
    size_t from = out->length;
    text_add_bytes(out, walk->steps, (size_t)walk->length);
    for (size_t i = from; i < out->length; i++)
        out->bytes[i] = letters[(int)out->bytes[i]];
}

void walk_name(const struct walk *walk, const struct space *space, struct text *out)
{
    if (space_start_varies(space))
        text_printf(out, "%s:", point_name(&walk->start, space->geometry.dim).text);
    walk_spell(walk, space_lattice(space), out);
}

bool walk_read_letters(struct walk *walk, const struct lattice *lattice, const char *letters)
{
    const char *known = lattice_letters(lattice);
    for (int i = 0; i < walk->length; i++) {
        const char *found = letters[i] ? strchr(known, letters[i]) : NULL;
        if (!found || found - known >= lattice->directions)
            return false;
        walk->steps[i] = (uint8_t)(found - known);
    }
    return true;
}

bool walk_is_closed(const struct walk *walk, const struct lattice *lattice)
{
    struct point end = walk->start;
    for (int i = 0; i < walk->length; i++)
        lattice_step(lattice, &end, walk->steps[i]);
    return walk->length >= lattice->girth && point_compare(&end, &walk->start) == 0;
}

/* A walk that was read before its dimension was known may have steps that the lattice lacks. */
static const struct lattice *widest_lattice(const struct geometry *geometry)
{
    return lattice_is_hypercubic(&geometry->lattice) ? &HYPERCUBIC_LATTICE : &geometry->lattice;
}

struct visit {
    struct point site;
    int index;
};

static int compare_visits(const void *left, const void *right)
{
    const struct visit *a = left, *b = right;
    int order = point_compare(&a->site, &b->site);
    return order ? order : a->index - b->index;
}

enum walk_fault walk_find_fault(const struct walk *walk, const struct geometry *geometry, bool ring,
                                int *site, int *earlier)
{
    struct visit *visits = malloc(((size_t)walk->length + 1) * sizeof *visits);
    if (!visits)
        return WALK_NO_MEMORY;
    enum walk_fault fault = WALK_VALID;
    struct point here = walk->start;
    int count = 0;
    for (; count <= walk->length && !fault; count++) {
        int step = count ? walk->steps[count - 1] : 0;
        if (count)
            lattice_step(widest_lattice(geometry), &here, step);
        visits[count] = (struct visit){here, count};
        geometry_wrap(geometry, &visits[count].site);
        if (step >= geometry->lattice.directions || !geometry_contains(geometry, &here))
            fault = WALK_OUTSIDE;
    }
    *site = count - 1;
    if (ring && !fault && point_compare(&here, &walk->start) != 0)
        fault = WALK_OPEN_RING;
    else if (ring && !fault)
        count--;
    qsort(visits, (size_t)count, sizeof *visits, compare_visits);
    for (int i = 1; i < count; i++) {
        if (visits[i].index <= *site && point_compare(&visits[i].site, &visits[i - 1].site) == 0) {
            fault = WALK_MEETS_ITSELF;
            *site = visits[i].index;
            *earlier = visits[i - 1].index;
        }
    }
    free(visits);
    return fault;
}

int walk_check(const struct walk *walk, const struct geometry *geometry, bool ring,
               struct context *context)
{
    int site = 0, earlier = 0;
    enum walk_fault fault = walk_find_fault(walk, geometry, ring, &site, &earlier);
    if (fault == WALK_VALID)
        return ERGOSAW_OK;
    if (fault == WALK_NO_MEMORY)
        return context_no_memory(context);
    struct point here = walk->start;
    for (int i = 0; i < site; i++)
        lattice_step(widest_lattice(geometry), &here, walk->steps[i]);
    struct phrase place = point_name(&here, geometry->dim);
    if (site == 0)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the walk starts at %s, outside %s; give another --origin", place.text,
                            geometry_name(geometry).text);
    int step = walk->steps[site - 1];
    char letter = lattice_letters(&geometry->lattice)[step];
    if (fault == WALK_OPEN_RING)
        return context_fail(
            context, ERGOSAW_EINPUT,
            "the walk is no ring: its last step, step %d, ends at %s and not at its "
            "first site; close it, or take another --ensemble",
            site, place.text);
    if (fault == WALK_MEETS_ITSELF)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the walk meets itself: step %d (%c) comes back to site %d at %s; %s",
                            site, letter, earlier, place.text,
                            earlier == 0 && site == walk->length &&
                                    walk_is_closed(walk, widest_lattice(geometry))
                                ? "for a ring, give --ensemble ring"
                                : "correct that step");
    if (step >= geometry->lattice.directions)
        return context_fail(
            context, ERGOSAW_EINPUT,
            "step %d (%c) leaves the %d dimensions of the geometry; check --dim and "
            "--geometry",
            site, letter, geometry->dim);
    return context_fail(context, ERGOSAW_EINPUT,
                        "step %d (%c) leaves %s at %s; check --origin and --geometry", site, letter,
                        geometry_name(geometry).text, place.text);
}
