#include "engine/explore/random_descent.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The weights of the heuristics in a descent's energy; that of the moment is per step. */
struct mixture {
    double bends, lag, moment;
};

static const struct mixture MIXTURES[] = {
    {1, 0.02, 0.01}, {0.3, 1, 0.1}, {0, 0, 1}, {1, 0, 0}, {1, 0.3, 1},
};

/* The fall in energy that counts as progress: mere tie-breaking must not keep a descent alive. */
static const double PROGRESS = 0.1;

/* A move whose best edit has been turned down so often is not tried again at the same walk. */
enum { MAX_REFUSALS = 8 };

/* The sum of the distances between corresponding sites. */
static double separation(const struct walk *a, const struct walk *b)
{
    struct point gap;
    for (int axis = 0; axis < MAX_DIM; axis++)
        gap.x[axis] = a->start.x[axis] - b->start.x[axis];
    int64_t distance = point_distance(&a->start, &b->start), sum = distance;
    for (int i = 0; i < a->length; i++) {
        const int steps[] = {a->steps[i], direction_opposite(b->steps[i])};
        for (int k = 0; k < 2; k++) {
            distance += gap.x[direction_axis(steps[k])] * direction_sign(steps[k]) < 0 ? -1 : 1;
            point_step(&gap, steps[k]);
        }
        sum += distance;
    }
    return (double)sum;
}

static double weigh(const struct random_descent *descent, struct heuristic heuristic)
{
    const struct mixture *mixture = descent->mixture;
    return mixture->bends * heuristic.bends + mixture->lag * (double)heuristic.lag +
           mixture->moment * (double)heuristic.moment / descent->choice.length;
}

/* Kink-end moves can straighten a bend only once the whole walk beyond it has been stored in kinks
 * before it, and no heuristic falls on the way there. So a retracting descent pays for each
 * step dropped off the end, and prefers to store it with few bends and near the start. */
static double retraction(const struct random_descent *descent, const struct board *board,
                         const struct edit *edit)
{
    const struct splice *last = &edit->splice[edit->splices - 1];
    int length = board->walk.length;
    int dropped =
        !edit->reversed && last->at + last->removed == length ? last->removed - last->added : 0;
    return descent->energy + heuristic_of_edit(&descent->table, board, edit).bends -
           descent->table.whole.bends - 8.0 * dropped + 3.0 * edit->splice[0].at / length;
}

static int consider(struct sink *sink, const struct board *board, const struct edit *edit)
{
    struct random_descent *descent = (struct random_descent *)sink;
    struct search_tree *tree = descent->tree;
    struct walk *result = &tree->neighbours.result;
    uint64_t work = heuristic_work(edit), length = (uint64_t)result->length;
    double energy;
    if (descent->kind == DESCENT_RELAX) {
        energy = weigh(descent, heuristic_of_edit(&descent->table, board, edit));
    } else if (descent->kind == DESCENT_RETRACT) {
        energy = retraction(descent, board, edit);
    } else {
        edit_apply(edit, board, result);
        energy = separation(result, descent->target);
        work += 2 * length;
    }
    /* The first descent takes the plainest way, which is often the shortest. */
    double noise = descent->number == 1 ? 0.01 : descent->temperature;
    double rank = energy + noise * random_unit(&descent->random);
    if (rank < descent->choice_rank && edit_apply(edit, board, result)) {
        size_t known = walk_set_find(&tree->set, result);
        work += length;
        if (known == WALK_SET_ABSENT || tree->nodes[known].descent != (uint16_t)descent->number) {
            walk_copy(&descent->choice, result);
            descent->choice_name = edit->name;
            descent->choice_energy = energy;
            descent->choice_rank = rank;
        }
    }
    int status = search_tree_spend(tree, work);
    bool gained = descent->kind != DESCENT_RETRACT && descent->choice_name &&
                  descent->choice_energy < descent->energy;
    return !status && gained && tree->work > descent->enough_work ? VISIT_PAUSED : status;
}

bool random_descent_init(struct random_descent *descent, struct search_tree *tree,
                         const struct walk *target)
{
    const struct model *model = &tree->model;
    *descent = (struct random_descent){
        .sink = {.take = consider, .scratch = tree->neighbours.sink.scratch},
        .tree = tree,
        .target = target,
        .tabulated = WALK_SET_ABSENT};
    random_seed(&descent->random, 1, 0);
    for (uint32_t left = model->moves.chosen; left; left &= left - 1)
        descent->moves[descent->move_count++].chosen = left & -left;
    if (model->moves.user)
        descent->moves[descent->move_count++].user = model->moves.user;
    return heuristic_table_init(&descent->table, &model->space) &&
           walk_init(&descent->choice, model->space.steps);
}

void random_descent_free(struct random_descent *descent)
{
    heuristic_table_free(&descent->table);
    walk_free(&descent->choice);
}

static void arrive(struct random_descent *descent, size_t number, double energy)
{
    descent->at = number;
    descent->energy = energy;
    memset(descent->refusals, 0, sizeof descent->refusals);
    descent->tree->nodes[number].descent = (uint16_t)descent->number;
    if (energy < descent->least_energy && descent->kind != DESCENT_RETRACT) {
        descent->least_energy = energy;
        *(descent->kind == DESCENT_RELAX ? &descent->lowest : &descent->nearest) = number;
    }
    if (energy < descent->milestone - PROGRESS && descent->kind != DESCENT_RETRACT) {
        descent->milestone = energy;
        descent->patience = 100 + descent->choice.length;
    }
}

static void begin(struct random_descent *descent, size_t best)
{
    struct search_tree *tree = descent->tree;
    int length = descent->choice.length;
    bool retracts = moves_lowering(&tree->model.moves) & LOWERS_BY_KINK_END;
    bool retracted = descent->kind == DESCENT_RETRACT;
    descent->kind = retracted                                           ? DESCENT_RELAX
                    : descent->target && descent->kind == DESCENT_RELAX ? DESCENT_APPROACH
                    : retracts && descent->round > 0                    ? DESCENT_RETRACT
                                                                        : DESCENT_RELAX;
    descent->number++;
    descent->temperature = descent->round ? 0.1 * exp(2.5 * random_unit(&descent->random)) : 0.2;
    if (descent->kind == DESCENT_RELAX) {
        descent->mixture = &MIXTURES[descent->round++ % COUNT_OF(MIXTURES)];
        descent->temperature /= descent->mixture->bends == 0 ? length : 1;
    }
    /* The best walk may lie in a dead end, so some descents go on from elsewhere. */
    const size_t starts[] = {best, descent->lowest, descent->lowest, descent->at};
    size_t start = descent->kind == DESCENT_APPROACH ? descent->nearest
                   : retracted                       ? descent->at
                               : starts[random_below(&descent->random, COUNT_OF(starts))];
    const struct walk *walk = search_tree_walk(tree, start);
    descent->least_energy = descent->milestone = INFINITY;
    descent->tabulated = WALK_SET_ABSENT;
    descent->patience = 1 + (int)(length * (0.5 + random_unit(&descent->random)));
    arrive(descent, start,
           descent->kind == DESCENT_APPROACH ? separation(walk, descent->target)
           : descent->kind == DESCENT_RELAX
               ? weigh(descent, heuristic_table_read(&descent->table, walk))
               : 0);
}

/* The least charged move that may have an edit here, or -1. */
static int next_move(const struct random_descent *descent)
{
    int next = -1;
    for (int i = 0; i < descent->move_count; i++)
        if (descent->refusals[i] < MAX_REFUSALS &&
            (next < 0 || descent->charged[i] < descent->charged[next]))
            next = i;
    return next;
}

int random_descent_step(struct random_descent *descent, size_t best)
{
    struct search_tree *tree = descent->tree;
    if (descent->patience <= 0 || next_move(descent) < 0)
        begin(descent, best);
    int move = next_move(descent);
    uint64_t before = tree->work, length = (uint64_t)descent->choice.length;
    search_tree_load(tree, descent->at);
    if (descent->tabulated != descent->at)
        heuristic_table_read(&descent->table, &tree->neighbours.board.walk);
    descent->tabulated = descent->at;
    descent->patience--;
    descent->choice_name = NULL;
    descent->choice_rank = INFINITY;
    descent->enough_work = tree->work + 64 * length;
    int status = moves_generate(&descent->moves[move], &tree->neighbours.board, &descent->sink);
    if (!status || status == VISIT_PAUSED)
        status = descent->moves[move].user ? search_tree_poll(tree)
                                           : search_tree_spend(tree, 4 * length + 64);
    if (status)
        return status;

    double rise = descent->choice_name ? descent->choice_energy - descent->energy : INFINITY;
    descent->charged[move] += (tree->work - before) * (rise < 0 ? 1 : 8);
    descent->refusals[move] = descent->choice_name ? descent->refusals[move] + 1 : MAX_REFUSALS;
    if (random_unit(&descent->random) >= exp(-rise / descent->temperature))
        return ERGOSAW_OK;
    size_t number;
    if (!(status = search_tree_add(tree, &descent->choice, descent->choice_name, &number)))
        arrive(descent, number, descent->choice_energy);
    return status;
}
