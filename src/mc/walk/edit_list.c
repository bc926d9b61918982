#include "mc/walk/edit_list.h"

#include <stdlib.h>

static int refuse(const struct edit_list *list, const char *fault)
{
    struct text name = {0};
    walk_name(&list->board.walk, &list->board.space, &name);
    context_explain(list->context, "for the walk %.500s, %s", text_string(&name), fault);
    text_free(&name);
    return ERGOSAW_EINPUT;
}

static int add_probability(struct edit_list *list, const struct rational *probability)
{
    if (list->count == 0)
        list->weighted = probability != NULL;
    if (list->weighted != (probability != NULL))
        return refuse(list, "some moves have a probability and some have none; give one for all "
                            "your proposals, with no built-in --moves beside them, or for none");
    if (!probability)
        return ERGOSAW_OK;
    list->total = rational_add(list->total, *probability);
    if (!(probability->value >= 0) || rational_compare(list->total, rational_make(1, 1)) > 0)
        return refuse(list, "the probabilities are negative or sum past 1; correct them");
    return ERGOSAW_OK;
}

static bool keep_steps(struct edit_list *list, const struct splice *splice)
{
    size_t needed = list->step_count + (size_t)splice->added;
    if (needed > list->step_capacity &&
        !array_reserve(&list->steps, &list->step_capacity, needed, 1))
        return false;
    for (int i = 0; i < splice->added; i++)
        list->steps[list->step_count + (size_t)i] = splice->steps[i];
    list->step_count = needed;
    return true;
}

static int take(struct sink *sink, const struct board *board, const struct edit *edit)
{
    struct edit_list *list = (struct edit_list *)sink;
    (void)board;
    int status = add_probability(list, edit->probability);
    if (status)
        return status;
    if (list->count == list->capacity &&
        !array_reserve(&list->edits, &list->capacity, list->count + 1, sizeof *list->edits))
        return context_no_memory(list->context);
    for (int k = 0; k < edit->splices; k++)
        if (!keep_steps(list, &edit->splice[k]))
            return context_no_memory(list->context);
    struct listed_edit *listed = &list->edits[list->count++];
    listed->edit = *edit;
    if (edit->shift)
        listed->shift = *edit->shift;
    if (edit->probability)
        listed->probability = *edit->probability;
    return ERGOSAW_OK;
}

/* Points the edits at the copies, now that the arrays have stopped moving. */
static void point_at_copies(struct edit_list *list)
{
    size_t at = 0;
    for (size_t i = 0; i < list->count; i++) {
        struct listed_edit *listed = &list->edits[i];
        struct edit *edit = &listed->edit;
        for (int k = 0; k < edit->splices; k++) {
            edit->splice[k].steps = edit->splice[k].added ? &list->steps[at] : NULL;
            at += (size_t)edit->splice[k].added;
        }
        if (edit->shift)
            edit->shift = &listed->shift;
        if (edit->probability)
            edit->probability = &listed->probability;
    }
}

bool edit_list_init(struct edit_list *list, struct context *context, const struct space *space,
                    const struct move_set *moves)
{
    *list = (struct edit_list){.sink = {.take = take, .scratch = malloc((size_t)space->steps + 2)},
                               .context = context,
                               .moves = *moves};
    if (list->sink.scratch && board_init(&list->board, space) &&
        walk_init(&list->result, space->steps))
        return true;
    edit_list_free(list);
    return false;
}

void edit_list_free(struct edit_list *list)
{
    free(list->sink.scratch);
    free(list->edits);
    free(list->steps);
    board_free(&list->board);
    walk_free(&list->result);
    *list = (struct edit_list){0};
}

bool edit_list_is_for(const struct edit_list *list, const struct walk *walk)
{
    return list->filled && walk_compare(&list->board.walk, walk) == 0;
}

int edit_list_fill(struct edit_list *list, const struct walk *walk)
{
    if (edit_list_is_for(list, walk))
        return ERGOSAW_OK;
    list->count = list->step_count = 0;
    list->weighted = false;
    list->total = (struct rational){0, 1, 0};
    board_load(&list->board, walk);
    int status = moves_generate(&list->moves, &list->board, &list->sink);
    point_at_copies(list);
    list->filled = !status;
    return status;
}

/* Whether an edit can change both of two steps. Most cannot, and need not be written out. */
static bool reaches(const struct edit *edit, int length, int first, int last)
{
    const struct splice *final = &edit->splice[edit->splices - 1];
    int from = edit->splice[0].at, to = final->at + final->removed;
    if (edit->reversed)
        return length - to <= first && last < length - from;
    return from <= first && last < to;
}

struct rational edit_list_chance(struct edit_list *list, const struct walk *target)
{
    const struct walk *walk = &list->board.walk;
    int first = 0, last = walk->length - 1;
    while (first <= last && walk->steps[first] == target->steps[first])
        first++;
    while (first <= last && walk->steps[last] == target->steps[last])
        last--;
    struct rational chance = {0, 1, 0};
    int64_t ways = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct edit *edit = &list->edits[i].edit;
        if (first <= last && !reaches(edit, walk->length, first, last))
            continue;
        edit_write(edit, &list->board, &list->result);
        if (walk_compare(&list->result, target) != 0)
            continue;
        ways++;
        if (list->weighted)
            chance = rational_add(chance, *edit->probability);
    }
    return list->weighted || !ways ? chance : rational_make(ways, (int64_t)list->count);
}
