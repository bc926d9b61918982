/* The matrix of the user's own moves. They may not be called from two threads, so the rows are
 * made in order on the calling one, and announced ahead so that a separate program never waits. */
#include "mc/exact/moves_matrix.h"

#include "engine/enumerate/backtrack.h"
#include "mc/exact/balance.h"
#include "mc/exact/matrix_builder.h"
#include "mc/exact/matrix_quotient.h"
#include "moves/lookahead.h"

#include <stdlib.h>

enum { PROBED_WALKS = 1000 };

struct collector {
    struct sink sink;
    struct matrix_builder builder;
    const struct move_set *moves;
    struct board board;
    struct walk walk, result;
    struct matrix_row row;
    uint32_t state;
    struct rational total; /* of the present walk's probabilities */
};

static int refuse(struct collector *collector, const char *fault)
{
    struct text name = {0};
    walk_name(&collector->board.walk, &collector->board.space, &name);
    context_explain(collector->builder.context, "for the walk %s, %s", text_string(&name), fault);
    text_free(&name);
    return ERGOSAW_EINPUT;
}

/* Rounded probabilities of a step that always moves may sum to a little more than 1. */
static bool exceeds_one(struct rational total, bool own_acceptance)
{
    if (own_acceptance)
        return total.value > 1 + OWN_ACCEPTANCE_TOLERANCE;
    return rational_compare(total, rational_make(1, 1)) > 0;
}

static int take(struct sink *sink, const struct board *board, const struct edit *edit)
{
    struct collector *collector = (struct collector *)sink;
    const struct matrix *matrix = collector->builder.matrix;
    if (!edit->probability)
        return refuse(collector, "a move has no probability, though all need one here; write "
                                 "each like '@ 1/6', with no built-in --moves beside them");
    collector->total = rational_add(collector->total, *edit->probability);
    if (!(edit->probability->value >= 0) || exceeds_one(collector->total, matrix->own_acceptance))
        return refuse(collector, "the probabilities are negative or sum past 1; correct them");
    if (edit->probability->value == 0 || !edit_apply(edit, board, &collector->result))
        return ERGOSAW_OK;
    size_t number = walk_set_find(&matrix->walks, &collector->result);
    if (number == WALK_SET_ABSENT)
        return refuse(collector, "a move gives a walk outside the ensemble; correct it");
    uint32_t target = (uint32_t)number;
    int64_t gain = matrix_level(matrix, target) - matrix_level(matrix, collector->state);
    bool tested = !matrix->own_acceptance && matrix->epsilon * (double)gain < 0;
    struct exact_probability probability = {*edit->probability, tested ? gain : 0};
    return row_add(&collector->row, collector->builder.context,
                   (struct term){target, probability_number(&collector->row.memo, probability),
                                 probability.power});
}

static const struct walk *get_walk(void *data, size_t index)
{
    struct collector *collector = data;
    walk_set_get(&collector->builder.matrix->walks, index, &collector->walk);
    return &collector->walk;
}

static int collect_row(void *data, size_t index)
{
    struct collector *collector = data;
    collector->state = (uint32_t)index;
    collector->total = rational_make(0, 1);
    board_load(&collector->board, get_walk(collector, index));
    int status = moves_generate(collector->moves, &collector->board, &collector->sink);
    if (!status)
        status = matrix_builder_file(&collector->builder, collector->state, &collector->row);
    if (!status && index % 16 == 0)
        status = context_poll(collector->builder.context, "building the matrix",
                              (double)index / collector->builder.matrix->states);
    return status;
}

int matrix_from_moves(struct context *context, const struct model *model, double epsilon,
                      struct matrix *matrix)
{
    const struct space *space = &model->space;
    struct collector collector = {
        .sink = {.take = take, .scratch = malloc((size_t)space->steps + 2)},
        .moves = &model->moves,
        .row.memo.probabilities = &matrix->probabilities};
    int status =
        matrix_builder_begin(&collector.builder, context, space, epsilon, 1, space->steps, matrix);
    matrix->own_acceptance = model->moves.user && model->moves.user->own_acceptance;
    if (!status &&
        (!collector.sink.scratch || !board_init(&collector.board, space) ||
         !walk_init(&collector.walk, space->steps) || !walk_init(&collector.result, space->steps)))
        status = context_no_memory(context);
    if (!status)
        status = lookahead_run(model->moves.user, &(struct walk_sequence){matrix->states, get_walk,
                                                                          collect_row, &collector});
    free(collector.sink.scratch);
    free(collector.row.terms);
    board_free(&collector.board);
    walk_free(&collector.walk);
    walk_free(&collector.result);
    status = matrix_builder_end(&collector.builder, status);
    return status ? status : matrix_take_quotient(context, model->modulo, matrix);
}

struct probe {
    struct sink sink;
    struct user_moves *user;
    int walks;
    bool proposed, lack;
};

/* The whole answer is read, so that the user's program stays in step. */
static int probe_edit(struct sink *sink, const struct board *board, const struct edit *edit)
{
    struct probe *probe = (struct probe *)sink;
    (void)board;
    if (!probe->proposed)
        probe->lack = !edit->probability;
    probe->proposed = true;
    return ERGOSAW_OK;
}

static int probe_walk(void *data, const struct board *board)
{
    struct probe *probe = data;
    int status = probe->user->generate(probe->user, board, &probe->sink);
    if (!status && (probe->proposed || ++probe->walks == PROBED_WALKS))
        return VISIT_DONE;
    return status;
}

int moves_lack_probabilities(struct context *context, const struct model *model, bool *lack)
{
    struct probe probe = {
        .sink = {.take = probe_edit, .scratch = malloc((size_t)model->space.steps + 2)},
        .user = model->moves.user};
    int status = probe.sink.scratch
                     ? backtrack_each_walk(context, &model->space, 0, probe_walk, &probe)
                     : context_no_memory(context);
    free(probe.sink.scratch);
    *lack = probe.lack;
    return status == VISIT_DONE ? ERGOSAW_OK : status;
}
