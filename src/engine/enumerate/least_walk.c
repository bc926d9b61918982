#include "engine/enumerate/least_walk.h"

#include "engine/enumerate/backtrack.h"

struct first_walk_search {
    struct context *context;
    struct backtrack backtrack;
    bool poll;
    unsigned visits;
};

/* Returns VISIT_DONE with the first walk on the board. */
static int first_leaf(struct first_walk_search *search)
{
    struct backtrack *backtrack = &search->backtrack;
    int status = ERGOSAW_OK;
    if (backtrack->board.walk.length == backtrack->board.space.steps)
        return VISIT_DONE;
    if (++search->visits % 4096 == 0)
        status = search->poll ? context_poll(search->context, "finding the least walk", -1)
                              : context_stopped(search->context);
    for (unsigned steps = backtrack_children(backtrack); steps && !status; steps &= steps - 1) {
        backtrack_push(backtrack, __builtin_ctz(steps));
        if (!(status = first_leaf(search)))
            backtrack_pop(backtrack);
    }
    return status;
}

int least_walk_find(struct context *context, const struct symmetry *symmetry, bool poll,
                    struct walk *least, bool *any)
{
    const struct space *space = &symmetry->space;
    struct first_walk_search search = {.context = context, .poll = poll};
    int status = backtrack_init(&search.backtrack, space, symmetry) ? ERGOSAW_OK
                                                                    : context_no_memory(context);
    for (uint64_t index = 0; index < space_starts(space) && !status; index++) {
        struct point start = space_start(space, index);
        if (!symmetry_start_is_canonical(symmetry, &start))
            continue;
        backtrack_load(&search.backtrack, &(struct walk){.start = start});
        status = first_leaf(&search);
    }
    if ((*any = status == VISIT_DONE))
        walk_copy(least, &search.backtrack.board.walk);
    backtrack_free(&search.backtrack);
    return *any ? ERGOSAW_OK : status;
}
