#include "io/walks/written.h"

#include "lattice/hypercubic.h"

bool written_init(struct written *written)
{
    *written = (struct written){0};
    bool made = walk_init(&written->walk, BOARD_MAX_STEPS);
    written->walk.length = 0;
    return made;
}

bool written_closed(const struct walk *walk)
{
    struct point end = walk->start;
    for (int i = 0; i < walk->length; i++)
        point_step(&end, walk->steps[i]);
    return walk->length >= 4 && point_compare(&end, &walk->start) == 0;
}
