#include "mc/exact/recorded_moves.h"

#include "moves/lookahead.h"

#include <stdlib.h>

enum { POLL_WALKS = 16 };

struct recorder {
    struct sink sink;
    struct context *context;
    struct user_moves *user;
    struct recorded_moves *recorded;
    struct probability_memo memo;
    struct board board;
    struct walk walk, result;
};

static int replay(struct user_moves *moves, const struct board *board, struct sink *sink)
{
    const struct recorded_moves *recorded = (const struct recorded_moves *)moves;
    size_t number = walk_set_find(recorded->walks, &board->walk);
    struct walk target = {.length = board->walk.length, .steps = sink->scratch};
    int status = ERGOSAW_OK;
    assert(number != WALK_SET_ABSENT);
    for (uint64_t at = recorded->offsets[number]; at < recorded->offsets[number + 1] && !status;
         at++) {
        const struct recorded_proposal *proposal = &recorded->proposals[at];
        walk_set_get(recorded->walks, proposal->target, &target);
        struct point shift = point_difference(&target.start, &board->walk.start);
        struct edit edit = {.name = "user",
                            .splices = 1,
                            .splice = {{0, target.length, target.length, target.steps}},
                            .shift = &shift};
        if (proposal->probability != NO_PROBABILITY)
            edit.probability = &recorded->probabilities.list[proposal->probability].factor;
        status = sink->take(sink, board, &edit);
    }
    return status;
}

static int take(struct sink *sink, const struct board *board, const struct edit *edit)
{
    struct recorder *recorder = (struct recorder *)sink;
    struct recorded_moves *recorded = recorder->recorded;
    edit_write(edit, board, &recorder->result);
    size_t target = walk_set_find(recorded->walks, &recorder->result);
    assert(target != WALK_SET_ABSENT);
    struct recorded_proposal proposal = {(uint32_t)target, NO_PROBABILITY};
    if (edit->probability)
        proposal.probability =
            probability_number(&recorder->memo, (struct exact_probability){*edit->probability, 0});
    if ((edit->probability && proposal.probability == NO_PROBABILITY) ||
        !array_reserve(&recorded->proposals, &recorded->capacity, recorded->count + 1,
                       sizeof proposal))
        return context_no_memory(recorder->context);
    recorded->proposals[recorded->count++] = proposal;
    return ERGOSAW_OK;
}

static const struct walk *get_walk(void *data, size_t index)
{
    struct recorder *recorder = data;
    walk_set_get(recorder->recorded->walks, index, &recorder->walk);
    return &recorder->walk;
}

static int record_walk(void *data, size_t index)
{
    struct recorder *recorder = data;
    struct recorded_moves *recorded = recorder->recorded;
    board_load(&recorder->board, get_walk(recorder, index));
    int status = recorder->user->generate(recorder->user, &recorder->board, &recorder->sink);
    recorded->offsets[index + 1] = recorded->count;
    if (status || index % POLL_WALKS)
        return status;
    status = context_afford(recorder->context, "the list of your proposals",
                            (double)(recorded->capacity * sizeof *recorded->proposals),
                            "take a shorter walk");
    return status ? status
                  : context_poll(recorder->context, "asking for your moves",
                                 (double)index / (double)recorded->walks->count);
}

int recorded_moves_make(struct context *context, struct user_moves *user, const struct space *space,
                        const struct walk_set *walks, struct recorded_moves *recorded)
{
    *recorded = (struct recorded_moves){.moves = {.name = user->name, .generate = replay},
                                        .walks = walks,
                                        .offsets = calloc(walks->count + 1, sizeof(uint64_t)),
                                        .probabilities.lock = PTHREAD_MUTEX_INITIALIZER};
    struct recorder recorder = {.sink = {.take = take, .scratch = malloc((size_t)space->steps + 2)},
                                .context = context,
                                .user = user,
                                .recorded = recorded,
                                .memo.probabilities = &recorded->probabilities};
    bool ready = recorded->offsets && recorder.sink.scratch && board_init(&recorder.board, space) &&
                 walk_init(&recorder.walk, space->steps) &&
                 walk_init(&recorder.result, space->steps);
    struct walk_sequence sequence = {walks->count, get_walk, record_walk, &recorder};
    int status = ready ? lookahead_run(user, &sequence) : context_no_memory(context);
    free(recorder.sink.scratch);
    board_free(&recorder.board);
    walk_free(&recorder.walk);
    walk_free(&recorder.result);
    return status;
}

void recorded_moves_free(struct recorded_moves *recorded)
{
    free(recorded->offsets);
    free(recorded->proposals);
    probability_table_free(&recorded->probabilities);
    *recorded = (struct recorded_moves){0};
}
