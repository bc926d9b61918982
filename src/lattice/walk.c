#include "lattice/walk.h"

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
    int order = point_compare(&a->start, &b->start);
    return order ? order : memcmp(a->steps, b->steps, (size_t)a->length);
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

void walk_sites(const struct walk *walk, struct point *sites)
{
    sites[0] = walk->start;
    for (int i = 0; i < walk->length; i++) {
        sites[i + 1] = sites[i];
        point_step(&sites[i + 1], walk->steps[i]);
    }
}

void walk_spell(const struct walk *walk, struct text *out)
{
    size_t from = out->length;
    text_add_bytes(out, walk->steps, (size_t)walk->length);
    for (size_t i = from; i < out->length; i++)
        out->bytes[i] = DIRECTION_LETTERS[(int)out->bytes[i]];
}

void walk_name(const struct walk *walk, const struct space *space, struct text *out)
{
    if (space_start_varies(space))
        text_printf(out, "%s:", point_name(&walk->start, space->geometry.dim).text);
    walk_spell(walk, out);
}

bool walk_read_letters(struct walk *walk, const char *letters)
{
    static const char known[] = DIRECTION_LETTERS;
    for (int i = 0; i < walk->length; i++) {
        const char *found = letters[i] ? strchr(known, letters[i]) : NULL;
        if (!found)
            return false;
        walk->steps[i] = (uint8_t)(found - known);
    }
    return true;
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
            point_step(&here, step);
        visits[count] = (struct visit){here, count};
        if (direction_axis(step) >= geometry->dim || !geometry_contains(geometry, &here))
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
        point_step(&here, walk->steps[i]);
    struct phrase place = point_name(&here, geometry->dim);
    if (site == 0)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the walk starts at %s, outside %s; give another --origin", place.text,
                            geometry_name(geometry).text);
    int step = walk->steps[site - 1];
    if (fault == WALK_OPEN_RING)
        return context_fail(
            context, ERGOSAW_EINPUT,
            "the walk is no ring: its last step, step %d, ends at %s and not at its "
            "first site; close it, or take another --ensemble",
            site, place.text);
    if (fault == WALK_MEETS_ITSELF)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the walk meets itself: step %d (%c) comes back to site %d at %s; %s",
                            site, DIRECTION_LETTERS[step], earlier, place.text,
                            earlier == 0 && site == walk->length && site >= 4
                                ? "for a ring, give --ensemble ring"
                                : "correct that step");
    if (direction_axis(step) >= geometry->dim)
        return context_fail(
            context, ERGOSAW_EINPUT,
            "step %d (%c) leaves the %d dimensions of the geometry; check --dim and "
            "--geometry",
            site, DIRECTION_LETTERS[step], geometry->dim);
    return context_fail(context, ERGOSAW_EINPUT,
                        "step %d (%c) leaves %s at %s; check --origin and --geometry", site,
                        DIRECTION_LETTERS[step], geometry_name(geometry).text, place.text);
}
