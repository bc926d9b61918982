#include "engine/reference/reference.h"

#include "engine/reference/scc_partition.h"
#include "moves/neighbours.h"

#include <stdlib.h>
#include <string.h>

static const char REMEDY[] = "take a smaller N, or raise --memory";

/* Besides the walk itself: its class, and the size of the class that it may lead. */
enum { LABEL_BYTES = 9, STATE_BYTES = 5 };

struct reference_run {
    struct context *context;
    struct partition *partition;
    struct neighbours neighbours;
    struct walk walk, image;
    uint32_t current;
    uint32_t *sizes; /* of the class of each least walk; 0 once the class has been counted */
};

static int check_room(struct context *context, double walks, double bytes)
{
    int status = context_afford(context, "the reference engine", bytes, REMEDY);
    if (!status && walks >= UINT32_MAX)
        return context_fail(
            context, ERGOSAW_ELIMIT,
            "about %.2g walks are more than the reference engine can number; take a "
            "smaller N",
            walks);
    return status;
}

static int store(void *data, const struct board *board)
{
    struct reference_run *run = data;
    struct walk_set *walks = &run->partition->walks;
    if (walk_set_add(walks, &board->walk) == WALK_SET_ABSENT)
        return context_no_memory(run->context);
    if (walks->count % 65536)
        return ERGOSAW_OK;
    double count = (double)walks->count;
    return check_room(run->context, count + 65536, count * walk_set_member_bytes(&board->space));
}

static uint32_t find(uint32_t *parent, uint32_t walk)
{
    while (parent[walk] != walk)
        walk = parent[walk] = parent[parent[walk]];
    return walk;
}

static int unite(void *data, const struct walk *neighbour, const struct edit *edit)
{
    struct reference_run *run = data;
    uint32_t *parent = run->partition->least;
    size_t other = walk_set_find(&run->partition->walks, neighbour);
    if (other == WALK_SET_ABSENT)
        return partition_refuse_edit(run->context, edit);
    uint32_t a = find(parent, run->current), b = find(parent, (uint32_t)other);
    parent[a > b ? a : b] = a > b ? b : a;
    return ERGOSAW_OK;
}

static int find_states(struct reference_run *run, const struct model *model)
{
    struct partition *partition = run->partition;
    size_t count = partition->walks.count;
    uint32_t *first =
        run->sizes; /* for each representative, one more than its state's least walk */
    struct quotient quotient;
    partition->state = calloc(count + 1, sizeof *partition->state);
    int status = quotient_init(&quotient, &model->space, model->modulo) && partition->state
                     ? ERGOSAW_OK
                     : context_no_memory(run->context);
    for (uint32_t i = 0; i < count && !status; i++) {
        walk_set_get(&partition->walks, i, &run->walk);
        quotient_represent(&quotient, &run->walk);
        size_t representative = walk_set_find(&partition->walks, &run->walk);
        if (!first[representative])
            first[representative] = i + 1;
        partition->state[i] = first[representative] - 1;
        if (i % 4096 == 0)
            status = context_poll(run->context, "joining images", (double)i / (double)count);
    }
    memset(first, 0, count * sizeof *first);
    quotient_free(&quotient);
    return status;
}

static int join_all(struct reference_run *run)
{
    const struct walk_set *walks = &run->partition->walks;
    uint32_t *parent = run->partition->least, count = (uint32_t)walks->count;
    int status = ERGOSAW_OK;
    for (uint32_t i = 0; i < count; i++)
        parent[i] = partition_state(run->partition, i);
    for (run->current = 0; run->current < count && !status; run->current++) {
        walk_set_get(walks, run->current, &run->walk);
        status = neighbours_visit(&run->neighbours, &run->walk, unite, run);
        if (!status && run->current % 16 == 0)
            status = context_poll(run->context, "joining walks", (double)run->current / count);
    }
    for (uint32_t i = 0; i < count; i++)
        parent[i] = find(parent, i);
    return status;
}

/* Counts the class of a least walk together with its images, and makes it their witness. */
static int count_copies(struct reference_run *run, const struct symmetry *symmetry, int elements,
                        uint32_t least, struct class_summary *summary)
{
    const struct partition *partition = run->partition;
    walk_set_get(&partition->walks, least, &run->walk);
    struct witness witness = {.walk = run->walk,
                              .size = run->sizes[least],
                              .leavable = partition->exits && partition->exits[least]};
    for (int element = 0; element < elements; element++) {
        symmetry_apply(symmetry, element, &run->walk, &run->image);
        uint32_t other = partition->least[walk_set_find(&partition->walks, &run->image)];
        witness.copies += run->sizes[other] != 0;
        run->sizes[other] = 0;
    }
    return class_summary_add(summary, run->context, &witness);
}

/* With states that are orbits, a frozen walk is one whose state no move changes. */
static int count_states(const struct reference_run *run, struct class_summary *summary)
{
    const struct partition *partition = run->partition;
    bool *moves = calloc(partition->walks.count + 1, sizeof *moves);
    if (!moves)
        return context_no_memory(run->context);
    for (uint32_t i = 0; i < partition->walks.count; i++) {
        summary->states += partition->state[i] == i;
        moves[partition->least[i]] |=
            partition->state[i] != partition->least[i] || (partition->exits && partition->exits[i]);
    }
    summary->frozen = 0;
    for (uint32_t i = 0; i < partition->walks.count; i++)
        summary->frozen += !moves[partition->least[i]];
    free(moves);
    return ERGOSAW_OK;
}

static int summarize(struct reference_run *run, const struct model *model,
                     const struct symmetry *symmetry, struct class_summary *summary)
{
    struct partition *partition = run->partition;
    uint32_t count = (uint32_t)partition->walks.count, reference = 0;

    /* The user's moves need not respect any symmetry, so each class stands for itself. */
    int elements = model->moves.user ? 1 : symmetry->order;

    for (uint32_t i = 0; i < count; i++)
        run->sizes[partition->least[i]]++;
    /* Where there is a rod, it is the least walk of all. */
    if (!space_has_rod(&model->space))
        for (uint32_t i = 0; i < count; i++)
            if (run->sizes[i] > run->sizes[reference])
                reference = i;
    int64_t size = run->sizes[reference];
    run->sizes[reference] = 0;
    partition->reference = reference;
    summary->reference_leavable = partition->exits && partition->exits[reference];

    int status = ERGOSAW_OK;
    for (uint32_t i = 0; i < count && !status; i++) {
        walk_set_get(&partition->walks, i, &run->walk);
        board_load(&run->neighbours.board, &run->walk);
        int64_t level = tally_add_walk(&summary->all_tally, &run->neighbours.board, 1);
        if (partition->least[i] != reference) {
            tally_add_walk(&summary->outside_tally, &run->neighbours.board, 1);
            top_walk_offer(&summary->best_outside, &run->walk, level);
        }
        if (run->sizes[i])
            status = count_copies(run, symmetry, elements, i, summary);
        if (!status && i % 4096 == 0)
            status = context_poll(run->context, "measuring classes", (double)i / count);
    }
    if (!status) {
        if (count)
            walk_set_get(&partition->walks, reference, &run->walk);
        class_summary_finish(summary, count ? &run->walk : NULL, size);
        class_summary_set_totals(summary);
        if (partition->state)
            status = count_states(run, summary);
    }

    return status;
}

int reference_partition(struct context *context, const struct model *model,
                        const struct symmetry *symmetry, const struct extent *extent,
                        struct class_summary *summary, struct partition *partition)
{
    const struct space *space = &model->space;
    struct reference_run run = {.context = context, .partition = partition};

    double each = walk_set_member_bytes(space) + LABEL_BYTES + (model->modulo ? STATE_BYTES : 0);
    *partition = (struct partition){0};
    walk_set_init(&partition->walks, space);
    summary->engine = "reference";

    int status = check_room(context, extent->walks, extent->walks * each);
    if (!status && !moves_reversible(&model->moves))
        status = scc_partition_afford(context, extent->walks, each);
    if (!status)
        status = backtrack_each_walk(context, space, extent->walks, store, &run);
    if (status)
        goto done;
    partition->least = calloc(partition->walks.count + 1, sizeof *partition->least);
    run.sizes = calloc(partition->walks.count + 1, sizeof *run.sizes);
    if (!partition->least || !run.sizes || !neighbours_init(&run.neighbours, model) ||
        !walk_init(&run.walk, space->steps) || !walk_init(&run.image, space->steps)) {
        status = context_no_memory(context);
        goto done;
    }
    if (model->modulo && (status = find_states(&run, model)))
        goto done;
    status = moves_reversible(&model->moves)
                 ? join_all(&run)
                 : scc_partition(context, &run.neighbours, partition, summary);
    if (!status)
        status = summarize(&run, model, symmetry, summary);
done:
    neighbours_free(&run.neighbours);
    walk_free(&run.walk);
    walk_free(&run.image);
    free(run.sizes);
    return status;
}

int reference_classes(struct context *context, const struct model *model,
                      const struct symmetry *symmetry, const struct extent *extent,
                      struct class_summary *summary)
{
    struct partition partition;
    int status = reference_partition(context, model, symmetry, extent, summary, &partition);
    partition_free(&partition);
    return status;
}
