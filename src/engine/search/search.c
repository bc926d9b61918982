/* The units (minima.c) close every component of orbits but the one that holds the least walk of
 * all, called the main one here. It is explored only until it is known to be a single class and,
 * where the reference class is the largest, to be that. */
#include "engine/search/search.h"

#include "engine/enumerate/least_walk.h"
#include "engine/search/component_search.h"
#include "engine/search/minima.h"

#include <stdlib.h>
#include <string.h>

struct search {
    struct context *context;
    const struct space *space;
    struct class_summary *summary;
    struct witness found;
    struct witness best; /* the largest class yet, held back in case it is the reference class */
};

static int absorb(void *data, const char *record)
{
    struct search *search = data;
    struct class_summary *summary = search->summary;
    int status = ERGOSAW_OK;
    while (!status && *record) {
        if (!minima_read_class(&record, search->space, &search->found, summary->outside_contacts))
            return ERGOSAW_EINPUT;
        struct witness found = search->found, *best = &search->best;
        if (!found.copies)
            continue;
        if (!space_has_rod(search->space) &&
            (found.size > best->size ||
             (found.size == best->size && walk_compare(&found.walk, &best->walk) < 0))) {
            search->found = *best;
            *best = found;
        }
        if (search->found.copies)
            status = class_summary_add(summary, search->context, &search->found);
    }
    return status;
}

/* Counts the closed component of the reference class, whose contacts are so far all counted as
 * outside. Every class has then been closed, which gives the totals. */
static int finish_closed(struct search *search, struct component_search *component,
                         const struct walk *least)
{
    struct class_summary *summary = search->summary;
    int64_t copies = component_search_copies(component), size = component->walks / copies;
    int status = ERGOSAW_OK;
    if (copies > 1) {
        component_search_least_image(component, &search->found.walk);
        status = class_summary_add(
            summary, search->context,
            &(struct witness){.walk = search->found.walk, .size = size, .copies = copies - 1});
    }
    if (status)
        return status;
    class_summary_finish(summary, least, size);
    class_summary_set_totals(summary, summary->outside_contacts);
    for (int n = 0; n < summary->bins; n++)
        summary->outside_contacts[n] -= component->tally[n] / copies;
    return ERGOSAW_OK;
}

static int finish(struct search *search, struct component_search *main, const struct walk *least)
{
    struct class_summary *summary = search->summary;
    const struct witness *best = &search->best;
    int status = ERGOSAW_OK;
    if (!main->closed && main->walks < best->size)
        status =
            component_search_run(main, least, (struct component_search_goal){.walks = best->size});
    if (status)
        return status;
    for (int n = 0; main->closed && n < summary->bins; n++)
        summary->outside_contacts[n] += main->tally[n];

    int64_t copies = component_search_copies(main), size = main->walks / copies;
    if (size < best->size) {
        status =
            class_summary_add(summary, search->context,
                              &(struct witness){.walk = *least, .size = size, .copies = copies});
        least = &best->walk;
        if (!status)
            status = component_search_run(main, least, (struct component_search_goal){0});
    } else if (best->copies) {
        status = class_summary_add(summary, search->context, best);
    }
    if (!status && main->closed)
        return finish_closed(search, main, least);
    if (!status)
        class_summary_finish(summary, least, UNKNOWN);
    return status;
}

int search_classes(struct context *context, const struct model *model,
                   const struct symmetry *symmetry, const struct sharing *sharing,
                   struct class_summary *summary)
{
    const struct space *space = &model->space;
    struct search search = {.context = context, .space = space, .summary = summary};
    struct unit_work work = {&search_units, context, symmetry, model->moves};
    struct component_search main;
    struct walk least = {0};
    bool any = false;
    summary->engine = "search";
    int status = component_search_init(&main, context, model, symmetry) &&
                         walk_init(&least, space->steps) &&
                         walk_init(&search.found.walk, space->steps) &&
                         walk_init(&search.best.walk, space->steps)
                     ? least_walk_find(context, symmetry, true, &least, &any)
                     : context_no_memory(context);
    main.stage = "exploring the main class";

    /* First, since it may be what makes the case hopeless. A shard leaves it to the merge. */
    bool shard = sharing && sharing->shards;
    struct component_search_goal goal = {.walks = 2};
    if (!status && any && !shard)
        status = component_search_run(&main, &least, goal);
    uint64_t memory = context->memory, held = component_search_bytes(&main);
    context->memory -= held < memory ? held : 0;
    if (!status)
        status = units_run(&work, sharing, absorb, &search, &summary->effort);
    context->memory = memory;
    if (!status && any && shard)
        status = component_search_run(&main, &least, goal);
    if (!status && any)
        status = finish(&search, &main, &least);
    else if (!status)
        class_summary_finish(summary, NULL, 0);
    component_search_free(&main);
    walk_free(&least);
    walk_free(&search.found.walk);
    walk_free(&search.best.walk);
    return status;
}
