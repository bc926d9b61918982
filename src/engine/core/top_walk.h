/* Keeps, of the walks offered to it, the least of those with the highest level. */
#ifndef ENGINE_CORE_TOP_WALK_H
#define ENGINE_CORE_TOP_WALK_H

#include "lattice/walk.h"

/* Start with a walk of the right length, and `any` false. */
struct top_walk {
    struct walk walk;
    int64_t level;
    bool any;
};

static inline void top_walk_offer(struct top_walk *top, const struct walk *walk, int64_t level)
{
    if (top->any &&
        (level < top->level || (level == top->level && walk_compare(walk, &top->walk) >= 0)))
        return;
    walk_copy(&top->walk, walk);
    top->level = level;
    top->any = true;
}

#endif
