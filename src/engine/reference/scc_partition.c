#include "engine/reference/scc_partition.h"

#include "engine/core/digraph.h"
#include "moves/lookahead.h"

#include <stdlib.h>

static const char WORK[] = "storing every arc";
static const char REMEDY[] = "take a smaller N, or raise --memory";
static const double VERTEX_BYTES = DIGRAPH_BYTES_PER_VERTEX + sizeof(uint64_t);

struct arcs {
    struct context *context;
    const struct partition *partition;
    const struct walk_set *walks;
    struct neighbours *neighbours;
    struct walk walk;
    uint64_t *offsets;
    uint32_t *targets;
    size_t count, capacity;
};

int scc_partition_afford(struct context *context, double walks, double each)
{
    return context_afford(context, WORK, walks * (each + VERTEX_BYTES), REMEDY);
}

static int add_arc(void *data, const struct walk *neighbour, const struct edit *edit)
{
    struct arcs *arcs = data;
    size_t target = walk_set_find(arcs->walks, neighbour);
    if (target == WALK_SET_ABSENT)
        return partition_refuse_edit(arcs->context, edit);
    if (!array_reserve(&arcs->targets, &arcs->capacity, arcs->count + 1, sizeof *arcs->targets))
        return context_no_memory(arcs->context);
    arcs->targets[arcs->count++] = partition_state(arcs->partition, target);
    return ERGOSAW_OK;
}

static int compare_targets(const void *left, const void *right)
{
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

/* Most rows are short, and for them qsort's calls cost more than it saves. */
static void sort_targets(uint32_t *targets, size_t count)
{
    enum { SHORT_ROW = 48 };
    if (count > SHORT_ROW) {
        qsort(targets, count, sizeof *targets, compare_targets);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        uint32_t target = targets[i];
        size_t place = i;
        for (; place > 0 && targets[place - 1] > target; place--)
            targets[place] = targets[place - 1];
        targets[place] = target;
    }
}

/* Sorts the arcs from `first` on, and drops the repeats. */
static void settle_row(struct arcs *arcs, size_t first)
{
    if (arcs->count == first)
        return;
    sort_targets(arcs->targets + first, arcs->count - first);
    size_t kept = first + 1;
    for (size_t i = kept; i < arcs->count; i++)
        if (arcs->targets[i] != arcs->targets[kept - 1])
            arcs->targets[kept++] = arcs->targets[i];
    arcs->count = kept;
}

static const struct walk *get_walk(void *data, size_t index)
{
    struct arcs *arcs = data;
    walk_set_get(arcs->walks, index, &arcs->walk);
    return &arcs->walk;
}

static int collect_row(void *data, size_t index)
{
    struct arcs *arcs = data;
    int status = neighbours_visit(arcs->neighbours, get_walk(arcs, index), add_arc, arcs);
    settle_row(arcs, arcs->offsets[index]);
    arcs->offsets[index + 1] = arcs->count;

    double count = (double)arcs->walks->count, done = (double)(index + 1) / count;
    if (!status && index % 4096 == 4095) {
        /* The first walks have more arcs than most, so the forecast takes half their rate. */
        double forecast = (double)arcs->count * (done < 0.5 ? 0.5 / done : 1);
        double fixed = (double)walk_set_bytes(arcs->walks) + count * VERTEX_BYTES;
        status = context_afford(arcs->context, WORK, fixed + forecast * sizeof(uint32_t), REMEDY);
    }
    return status ? status : context_poll(arcs->context, "following moves", done);
}

/* Where states are orbits, gives the arcs of each walk to the least walk of its state. */
static int merge_rows(struct arcs *arcs)
{
    size_t count = arcs->walks->count;
    const uint32_t *state = arcs->partition->state;
    uint64_t *old_offsets = arcs->offsets, *ends = calloc(count + 1, sizeof *ends);
    uint32_t *old_targets = arcs->targets, *targets = calloc(arcs->count + 1, sizeof *targets);
    double bytes = (double)walk_set_bytes(arcs->walks) + (double)count * VERTEX_BYTES +
                   2.0 * (double)arcs->count * sizeof *targets;
    int status = ends && targets ? context_afford(arcs->context, WORK, bytes, REMEDY)
                                 : context_no_memory(arcs->context);
    if (status) {
        free(ends);
        free(targets);
        return status;
    }
    /* A counting sort: each row's end moves up from its beginning as it is filled. */
    for (size_t i = 0; i < count; i++)
        ends[state[i] + 1] += old_offsets[i + 1] - old_offsets[i];
    for (size_t i = 0; i < count; i++)
        ends[i + 1] += ends[i];
    for (size_t i = 0; i < count; i++)
        for (uint64_t arc = old_offsets[i]; arc < old_offsets[i + 1]; arc++)
            targets[ends[state[i]]++] = old_targets[arc];
    arcs->count = 0;
    for (size_t i = 0; i < count; i++) {
        for (uint64_t arc = i ? ends[i - 1] : 0; arc < ends[i]; arc++)
            if (targets[arc] != i)
                arcs->targets[arcs->count++] = targets[arc];
        settle_row(arcs, arcs->offsets[i]);
        arcs->offsets[i + 1] = arcs->count;
    }
    free(ends);
    free(targets);
    return ERGOSAW_OK;
}

struct arc_naming {
    const struct arcs *arcs;
    struct class_summary *summary;
    uint32_t to;
};

static int name_move(void *data, const struct walk *neighbour, const struct edit *edit)
{
    const struct arc_naming *naming = data;
    struct class_summary *summary = naming->summary;
    size_t target = walk_set_find(naming->arcs->walks, neighbour);
    if (target == WALK_SET_ABSENT || partition_state(naming->arcs->partition, target) != naming->to)
        return 0;
    walk_copy(&summary->one_way[1], neighbour);
    summary->one_way_move = edit->name;
    return VISIT_DONE;
}

static int find_one_way_arcs(const struct arcs *arcs, struct class_summary *summary)
{
    const uint64_t *offsets = arcs->offsets;
    struct arc_naming naming = {arcs, summary, 0};
    uint32_t first = 0;
    for (uint32_t from = 0; arcs->count && from < arcs->walks->count; from++) {
        for (uint64_t arc = offsets[from]; arc < offsets[from + 1]; arc++) {
            uint32_t to = arcs->targets[arc];
            if (bsearch(&from, arcs->targets + offsets[to], offsets[to + 1] - offsets[to],
                        sizeof from, compare_targets) ||
                summary->one_way_arcs++ > 0)
                continue;
            first = from;
            naming.to = to;
        }
    }
    /* Some walk of that state has the arc. */
    int status = ERGOSAW_OK;
    for (size_t i = first; summary->one_way_arcs && i < arcs->walks->count && !status; i++) {
        if (partition_state(arcs->partition, i) != first)
            continue;
        walk_set_get(arcs->walks, i, &summary->one_way[0]);
        status = neighbours_visit(arcs->neighbours, &summary->one_way[0], name_move, &naming);
    }
    return status == VISIT_DONE ? ERGOSAW_OK : status;
}

static int label(const struct arcs *arcs, struct partition *partition)
{
    uint32_t count = (uint32_t)arcs->walks->count;
    struct components components;
    int status = digraph_components(
        arcs->context, &(struct digraph){count, arcs->offsets, arcs->targets}, &components);
    uint32_t *least = calloc((size_t)count + 1, sizeof *least);
    partition->exits = calloc((size_t)count + 1, sizeof *partition->exits);
    if (!status && (!least || !partition->exits))
        status = context_no_memory(arcs->context);
    for (uint32_t i = count; !status && i-- > 0;)
        least[components.of[i]] = i;
    for (uint32_t i = 0; !status && i < count; i++) {
        uint32_t component = components.of[partition_state(partition, i)];
        partition->least[i] = least[component];
        partition->exits[i] = components.open[component];
    }
    free(least);
    components_free(&components);
    return status;
}

int scc_partition(struct context *context, struct neighbours *neighbours,
                  struct partition *partition, struct class_summary *summary)
{
    struct arcs arcs = {.context = context,
                        .partition = partition,
                        .walks = &partition->walks,
                        .neighbours = neighbours,
                        .offsets = calloc(partition->walks.count + 1, sizeof *arcs.offsets)};
    int status = arcs.offsets && walk_init(&arcs.walk, neighbours->board.space.steps)
                     ? lookahead_run(neighbours->moves.user,
                                     &(struct walk_sequence){partition->walks.count, get_walk,
                                                             collect_row, &arcs})
                     : context_no_memory(context);
    if (!status && partition->state)
        status = merge_rows(&arcs);
    if (!status)
        status = find_one_way_arcs(&arcs, summary);
    if (!status)
        status = label(&arcs, partition);
    walk_free(&arcs.walk);
    free(arcs.offsets);
    free(arcs.targets);
    return status;
}
