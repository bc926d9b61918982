/* The task moves: each neighbour of a walk once, with the moves that make it. */
#include "api/inputs/input_walks.h"
#include "io/report/explore_report.h"

#include <string.h>

/* A neighbour is held in the result, and again, with room to grow, in its formatted form. */
enum { BYTES_PER_STEP = 4, BYTES_PER_NEIGHBOUR = 1024 };

struct neighbour_listing {
    struct search_tree tree;
    ergosaw_value *neighbours; /* entry i is walk i + 1 of the search tree */
};

static int list_neighbour(void *data, const struct walk *neighbour, const struct edit *edit)
{
    struct neighbour_listing *listing = data;
    struct search_tree *tree = &listing->tree;
    size_t number;
    int status = search_tree_add(tree, neighbour, edit->name, &number);
    if (status)
        return status;
    if (number > listing->neighbours->count) {
        ergosaw_value *entry = value_put_object(listing->neighbours, NULL);
        value_put_string(entry, "move", edit->name);
        explore_report_put_walk(entry, neighbour, &tree->model.space);
        value_put_list(entry, "moves");
        tree->other_bytes += (size_t)neighbour->length * BYTES_PER_STEP + BYTES_PER_NEIGHBOUR;
    }
    if (listing->neighbours->root->broken)
        return context_no_memory(tree->context);
    ergosaw_value *entry = listing->neighbours->children[number - 1];
    ergosaw_value *names = entry->children[entry->count - 1];
    for (size_t i = 0; i < names->count; i++)
        if (strcmp(ergosaw_value_string(names->children[i]), edit->name) == 0)
            return ERGOSAW_OK;
    value_put_string(names, NULL, edit->name);
    return ERGOSAW_OK;
}

static int list_moves(struct input_walk *input, void *limits)
{
    struct context *context = &input->job->context;
    ergosaw_value *result = input_walk_result(input, &moves_layout);
    ergosaw_value *count = value_put_integer(result, "count", 0);
    struct neighbour_listing listing = {.neighbours = value_put_list(result, "neighbours")};
    int status = count && listing.neighbours
                     ? search_tree_init(&listing.tree, context, input->model, limits, input->walk)
                     : context_no_memory(context);
    if (!status)
        status = neighbours_visit(&listing.tree.neighbours, NULL, list_neighbour, &listing);
    search_tree_free(&listing.tree);
    if (!status) {
        count->integer = (int64_t)listing.neighbours->count;
        status = job_show(input->job, result);
    }
    value_free(result);
    return status;
}

static int moves(ergosaw_job *job)
{
    struct search_tree_limits limits;
    int status = input_walks_limits(job, &limits);
    return status ? status : input_walks_each(job, INPUT_WALK_MOVES, list_moves, &limits);
}

int ergosaw_moves(ergosaw_job *job, ergosaw_result_fn *receive, void *data)
{
    return job_run(job, &command_moves, moves, receive, data);
}
