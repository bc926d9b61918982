#include "moves/move.h"

#include <assert.h>
#include <string.h>

struct point edit_shift(const struct edit *edit, const struct board *board)
{
    struct point shift = edit->shift ? *edit->shift : (struct point){{0}};
    /* Seen backwards, w(0) is the far end: it also moves by the steps gained and lost. */
    for (int k = 0; edit->reversed && k < edit->splices; k++) {
        const struct splice *splice = &edit->splice[k];
        for (int i = 0; i < splice->added; i++)
            lattice_step(space_lattice(&board->space), &shift, splice->steps[i]);
        for (int i = 0; i < splice->removed; i++)
            lattice_step(space_lattice(&board->space), &shift,
                         board->walk.steps[board->walk.length - 1 - splice->at - i]);
    }
    return shift;
}

static void splice_forwards(const struct edit *edit, const struct walk *old, uint8_t *out)
{
    int from = 0;
    for (int k = 0; k < edit->splices; k++) {
        const struct splice *splice = &edit->splice[k];
        memcpy(out, old->steps + from, (size_t)(splice->at - from));
        out += splice->at - from;
        for (int i = 0; i < splice->added; i++)
            *out++ = splice->steps[i];
        from = splice->at + splice->removed;
    }
    memcpy(out, old->steps + from, (size_t)(old->length - from));
}

static void splice_backwards(const struct edit *edit, const struct walk *old, uint8_t *out)
{
    int from = 0;
    for (int k = edit->splices - 1; k >= 0; k--) {
        const struct splice *splice = &edit->splice[k];
        int at = old->length - splice->at - splice->removed;
        memcpy(out, old->steps + from, (size_t)(at - from));
        out += at - from;
        for (int i = splice->added - 1; i >= 0; i--)
            *out++ = (uint8_t)direction_opposite(splice->steps[i]);
        from = at + splice->removed;
    }
    memcpy(out, old->steps + from, (size_t)(old->length - from));
}

__attribute__((unused)) static bool keeps_length(const struct edit *edit)
{
    int gained = 0;
    for (int k = 0; k < edit->splices; k++)
        gained += edit->splice[k].added - edit->splice[k].removed;
    return gained == 0;
}

void edit_write(const struct edit *edit, const struct board *board, struct walk *result)
{
    assert(keeps_length(edit));
    const struct walk *old = &board->walk;
    if (edit->reversed)
        splice_backwards(edit, old, result->steps);
    else
        splice_forwards(edit, old, result->steps);
    result->start = old->start;
    if ((edit->reversed || edit->shift) && space_start_varies(&board->space)) {
        struct point shift = edit_shift(edit, board);
        for (int axis = 0; axis < MAX_DIM; axis++)
            result->start.x[axis] += shift.x[axis];
        space_normalize(&board->space, &result->start);
    }
}

bool edit_apply(const struct edit *edit, const struct board *board, struct walk *result)
{
    edit_write(edit, board, result);
    return walk_compare(result, &board->walk) != 0;
}
