#include "lattice/direction.h"

#include <stdio.h>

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
