/* All the edits that some moves offer for one walk, kept so that one can be drawn, and so that the
 * chance of drawing any given walk is known. */
#ifndef MC_WALK_EDIT_LIST_H
#define MC_WALK_EDIT_LIST_H

#include "moves/set.h"

struct edit_list {
    struct sink sink;
    struct context *context;
    struct move_set moves;
    struct board board; /* holds the walk */
    bool filled;
    bool weighted;         /* the edits carry probabilities; otherwise they are equally likely */
    struct rational total; /* of those */
    struct listed_edit {
        struct edit edit; /* points into this struct, and into `steps` */
        struct point shift;
        struct rational probability;
    } * edits;
    size_t count, capacity;
    uint8_t *steps; /* those of the splices, in order */
    size_t step_count, step_capacity;
    struct walk result;
};

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool edit_list_init(struct edit_list *list, struct context *context, const struct space *space,
                    const struct move_set *moves);
void edit_list_free(struct edit_list *list);

bool edit_list_is_for(const struct edit_list *list, const struct walk *walk);

/* Lists the edits of a walk, unless it has them already. Refuses probabilities that sum past 1, and
 * that only some of the edits have. */
int edit_list_fill(struct edit_list *list, const struct walk *walk);

/* The probability that a drawn edit gives that walk. */
struct rational edit_list_chance(struct edit_list *list, const struct walk *target);

#endif
