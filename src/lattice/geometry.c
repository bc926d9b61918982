#include "lattice/geometry.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { ANY = -1 };

static const struct shape {
    const char *name, *example;
    int dim, widths;
} SHAPES[] = {
    {"free", "free", ANY, 0},     {"half", "half", ANY, 0},
    {"strip", "strip:2", 2, 1},   {"slab", "slab:2", 3, 1},
    {"tube", "tube:1,2", 3, 2},   {"cylinder", "cylinder:2,inf", ANY, ANY},
    {"box", "box:3,3", ANY, ANY},
};

const char *geometry_example(int row)
{
    return (size_t)row < COUNT_OF(SHAPES) ? SHAPES[row].example : NULL;
}

static int find_shape(struct context *context, const char *name, const struct shape **shape)
{
    struct suggestion suggestion = {.typed = name};
    for (*shape = SHAPES; *shape < SHAPES + COUNT_OF(SHAPES); ++*shape) {
        if (strcasecmp(name, (*shape)->name) == 0)
            return ERGOSAW_OK;
        strings_consider(&suggestion, (*shape)->name);
    }
    return context_fail(context, ERGOSAW_EINPUT,
                        "unknown geometry '%s'; did you mean '%s'? The geometries are free, half, "
                        "strip:W, slab:W, tube:A,B, cylinder:W,... and box:W,...",
                        name, suggestion.nearest);
}

static int parse_widths(struct context *context, const char *list, bool finite, int32_t *widths,
                        int *count)
{
    struct phrase item;
    char separator = list && strchr(list, 'x') ? 'x' : ',';
    for (*count = 0; strings_next(&list, separator, &item); ++*count) {
        int64_t width;
        if (*count == MAX_DIM)
            return context_fail(context, ERGOSAW_EINPUT,
                                "the geometry has too many widths; give at most %d", MAX_DIM);
        if (!finite && strcasecmp(item.text, "inf") == 0)
            width = WIDTH_ONE_WALL;
        else if (!strings_parse_integer(item.text, &width) || width < 0 || width > MAX_COORDINATE)
            return context_fail(context, ERGOSAW_EINPUT,
                                "'%s' is no width; give a whole number from 0 to %d%s", item.text,
                                MAX_COORDINATE, finite ? "" : ", or inf");
        widths[*count] = (int32_t)width;
    }
    return ERGOSAW_OK;
}

int geometry_parse(struct context *context, const char *name, int dim, int implied_dim,
                   struct geometry *geometry)
{
    const char *list = name;
    const struct shape *shape;
    struct phrase kind;
    int32_t widths[MAX_DIM];
    int count;
    strings_next(&list, ':', &kind);
    int status = find_shape(context, kind.text, &shape);
    if (status)
        return status;
    bool box = strcmp(shape->name, "box") == 0;
    if ((status = parse_widths(context, list, box, widths, &count)))
        return status;
    if (shape->widths == ANY ? count < (box ? MIN_DIM : 1) : count != shape->widths)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the geometry '%s' has the wrong number of widths; write it like %s",
                            name, shape->example);
    if (strcmp(shape->name, "half") == 0)
        widths[count++] = WIDTH_ONE_WALL;

    int own_dim = box ? count : shape->dim;
    if (!dim && own_dim != ANY) {
        dim = own_dim;
    } else if (!dim) {
        dim = count < MAX_DIM ? count + 1 : MAX_DIM; /* a cylinder keeps one axis unbounded */
        dim = implied_dim > dim ? implied_dim : dim;
        dim = dim < MIN_DIM ? MIN_DIM : dim;
    }
    if (own_dim != ANY ? dim != own_dim : dim < count)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the geometry '%s' has %d dimensions, not %d; drop --dim or take "
                            "another geometry",
                            name, own_dim != ANY ? own_dim : count, dim);
    geometry->dim = dim;
    for (int axis = 0; axis < MAX_DIM; axis++) {
        bool confined = axis >= dim - count && axis < dim;
        geometry->width[axis] = confined ? widths[axis - (dim - count)] : WIDTH_UNBOUNDED;
    }
    return ERGOSAW_OK;
}

struct phrase geometry_name(const struct geometry *geometry)
{
    int dim = geometry->dim, count = geometry_confined_axes(geometry);
    if (count == 0)
        return (struct phrase){"free"};
    if (count == 1 && geometry->width[dim - 1] == WIDTH_ONE_WALL)
        return (struct phrase){"half"};
    const char *kind = isfinite(geometry_volume(geometry)) ? "box" : "cylinder";
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++)
        if (SHAPES[i].dim == dim && SHAPES[i].widths == count)
            kind = SHAPES[i].name;
    struct phrase name;
    size_t used = (size_t)snprintf(name.text, sizeof name.text, "%s", kind);
    for (int axis = dim - count; axis < dim; axis++) {
        char before = axis == dim - count ? ':' : ',';
        if (geometry->width[axis] == WIDTH_ONE_WALL)
            used += (size_t)snprintf(name.text + used, sizeof name.text - used, "%cinf", before);
        else
            used += (size_t)snprintf(name.text + used, sizeof name.text - used, "%c%d", before,
                                     geometry->width[axis]);
    }
    return name;
}

bool geometry_contains(const struct geometry *geometry, const struct point *site)
{
    for (int axis = 0; axis < geometry->dim; axis++) {
        int32_t width = geometry->width[axis];
        if (width != WIDTH_UNBOUNDED && site->x[axis] < 0)
            return false;
        if (width >= 0 && site->x[axis] > width)
            return false;
    }
    return true;
}

int32_t geometry_room(const struct geometry *geometry, const struct point *site, int direction)
{
    int axis = direction_axis(direction);
    int32_t width = geometry->width[axis];
    if (direction_sign(direction) < 0)
        return width == WIDTH_UNBOUNDED ? ROOM_UNLIMITED : site->x[axis];
    return width < 0 ? ROOM_UNLIMITED : width - site->x[axis];
}

int geometry_confined_axes(const struct geometry *geometry)
{
    int count = 0;
    for (int axis = 0; axis < geometry->dim; axis++)
        count += geometry->width[axis] != WIDTH_UNBOUNDED;
    return count;
}

double geometry_volume(const struct geometry *geometry)
{
    double volume = 1;
    for (int axis = 0; axis < geometry->dim; axis++)
        volume *= geometry->width[axis] < 0 ? INFINITY : geometry->width[axis] + 1.0;
    return volume;
}

bool point_parse(const char *text, struct point *point, int *dim)
{
    struct phrase item;
    *point = (struct point){{0}};
    for (*dim = 0; strings_next(&text, ',', &item); ++*dim) {
        int64_t coordinate;
        if (*dim == MAX_DIM || !strings_parse_integer(item.text, &coordinate) ||
            coordinate < -MAX_COORDINATE || coordinate > MAX_COORDINATE)
            return false;
        point->x[*dim] = (int32_t)coordinate;
    }
    return true;
}

struct phrase point_name(const struct point *point, int dim)
{
    struct phrase name = {""};
    size_t used = 0;
    for (int axis = 0; axis < dim; axis++)
        used += (size_t)snprintf(name.text + used, sizeof name.text - used, "%s%d", axis ? "," : "",
                                 point->x[axis]);
    return name;
}
