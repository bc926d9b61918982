/* The matrix of the user's own moves. They may not be called from two threads, so the rows are
 * made in order on the calling one, and announced ahead so that a separate program never waits. */
#include "mc/exact/moves_matrix.h"

#include "mc/exact/matrix_builder.h"

#include <stdlib.h>

struct collector {
    struct sink sink;
    struct matrix_builder builder;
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

static int take(struct sink *sink, const struct board *board, const struct edit *edit)
{
    struct collector *collector = (struct collector *)sink;
    const struct matrix *matrix = collector->builder.matrix;
    if (!edit->probability)
        return refuse(collector, "a move has no probability; chain needs one for every proposal, "
                                 "written like '@ 1/6', and no built-in --moves beside them");
    collector->total = rational_add(collector->total, *edit->probability);
    if (!(edit->probability->value >= 0) ||
        rational_compare(collector->total, rational_make(1, 1)) > 0)
        return refuse(collector, "the probabilities are negative or sum past 1; correct them");
    if (edit->probability->value == 0 || !edit_apply(edit, board, &collector->result))
        return ERGOSAW_OK;
    size_t number = walk_set_find(&matrix->walks, &collector->result);
    if (number == WALK_SET_ABSENT)
        return refuse(collector, "a move gives a walk outside the ensemble; correct it");
    uint32_t target = (uint32_t)number;
    int gain = matrix_level(matrix, target) - matrix_level(matrix, collector->state);
    struct exact_probability probability = {*edit->probability,
                                            matrix->epsilon * gain < 0 ? gain : 0};
    return row_add(&collector->row, collector->builder.context,
                   (struct term){target, probability_number(&collector->row.memo, probability),
                                 probability.power});
}

/* Announces walks from number *next on, until enough are waiting. */
static int announce(struct collector *collector, struct user_moves *user, uint32_t *next)
{
    const struct matrix *matrix = collector->builder.matrix;
    int status = ERGOSAW_OK;
    *next = *next > collector->state ? *next : collector->state;
    while (user && user->announce && !status && *next < matrix->states) {
        walk_set_get(&matrix->walks, *next, &collector->walk);
        status = user->announce(user, &collector->walk);
        *next += !status;
    }
    return status == VISIT_DONE ? ERGOSAW_OK : status;
}

static int collect(struct collector *collector, const struct move_set *moves)
{
    const struct matrix *matrix = collector->builder.matrix;
    int status = ERGOSAW_OK;
    for (uint32_t state = 0, next = 0; state < matrix->states && !status; state++) {
        collector->state = state;
        collector->total = rational_make(0, 1);
        if ((status = announce(collector, moves->user, &next)))
            break;
        walk_set_get(&matrix->walks, state, &collector->walk);
        board_load(&collector->board, &collector->walk);
        status = moves_generate(moves, &collector->board, &collector->sink);
        if (!status)
            status = matrix_builder_file(&collector->builder, state, &collector->row);
        if (!status && state % 16 == 0)
            status = context_poll(collector->builder.context, "building the matrix",
                                  (double)state / matrix->states);
    }
    return status;
}

int matrix_from_moves(struct context *context, const struct model *model, double epsilon,
                      struct matrix *matrix)
{
    const struct space *space = &model->space;
    struct collector collector = {
        .sink = {.take = take, .scratch = malloc((size_t)space->steps + 2)},
        .row.memo.probabilities = &matrix->probabilities};
    int status =
        matrix_builder_begin(&collector.builder, context, space, epsilon, 1, space->steps, matrix);
    if (!status &&
        (!collector.sink.scratch || !board_init(&collector.board, space) ||
         !walk_init(&collector.walk, space->steps) || !walk_init(&collector.result, space->steps)))
        status = context_no_memory(context);
    if (!status)
        status = collect(&collector, &model->moves);
    free(collector.sink.scratch);
    free(collector.row.terms);
    board_free(&collector.board);
    walk_free(&collector.walk);
    walk_free(&collector.result);
    return matrix_builder_end(&collector.builder, status);
}
