/* The hunt, held against the reference engine in spaces that are small enough for both. */
#include "support.h"

#include "engine/classes.h"
#include "engine/enumerate/least_walk.h"
#include "engine/explore/explore.h"
#include "engine/hunt/hunt.h"
#include "engine/hunt/perturb.h"
#include "engine/hunt/placement.h"

enum { MODELS = 50, MAX_WALKS = 100, EVALUATIONS = 3000, CHANGES = 300 };

static struct model any_model(struct random *random, double max_walks)
{
    return random_below(random, 2) ? test_random_model(random, max_walks)
                                   : test_random_wide_model(random, max_walks);
}

/* Some of the arcs of built-in moves: so moves that are neither reversible nor symmetric. */
struct thinned_moves {
    struct user_moves moves;
    struct move_set whole;
    uint64_t salt;
};

struct thinning {
    struct sink sink;
    struct sink *receiver;
    uint64_t salt;
    struct walk result;
};

static uint64_t hash_walk(uint64_t hash, const struct walk *walk)
{
    for (int axis = 0; axis < MAX_DIM; axis++)
        hash = random_mix(hash + (uint64_t)walk->start.x[axis]);
    for (int i = 0; i < walk->length; i++)
        hash = random_mix(hash + walk->steps[i]);
    return hash;
}

static int take_some(struct sink *sink, const struct board *board, const struct edit *edit)
{
    struct thinning *thinning = (struct thinning *)sink;
    edit_write(edit, board, &thinning->result);
    if (hash_walk(hash_walk(thinning->salt, &board->walk), &thinning->result) % 4 == 0)
        return ERGOSAW_OK;
    return thinning->receiver->take(thinning->receiver, board, edit);
}

static int generate_thinned(struct user_moves *moves, const struct board *board, struct sink *sink)
{
    struct thinned_moves *thinned = (struct thinned_moves *)moves;
    uint8_t steps[BOARD_MAX_STEPS];
    struct thinning thinning = {.sink = {.take = take_some, .scratch = sink->scratch},
                                .receiver = sink,
                                .salt = thinned->salt,
                                .result = {.length = board->walk.length, .steps = steps}};
    return moves_generate(&thinned->whole, board, &thinning.sink);
}

static int announce_nothing(struct user_moves *moves, const struct walk *walk)
{
    (void)moves;
    (void)walk;
    return VISIT_DONE;
}

static void assert_is_trap(const struct model *model, const struct class_part *trap,
                           const struct walk *reference)
{
    struct exploration exploration;
    assert_ok(explore_class(test_context(), model, &trap->least, true,
                            &(struct search_tree_limits){0}, &exploration));
    ck_assert_uint_eq(exploration.size, trap->size);
    ck_assert_uint_eq(exploration.forth.set.count, trap->size);
    ck_assert_msg(walk_set_find(&exploration.forth.set, reference) == WALK_SET_ABSENT,
                  "the reference class was called a trap: %s", test_model_name(model));
    exploration_free(&exploration);
}

struct outcomes {
    int found, missed, trap_free;
};

static void compare_with_reference(const struct model *model, uint64_t seed,
                                   struct outcomes *outcomes)
{
    test_context()->threads = 1; /* so that the seed decides what is missed */
    struct class_summary summary;
    struct engine_options options = {.engine = ENGINE_REFERENCE};
    assert_ok(classes_find(test_context(), model, &options, &summary));
    int64_t traps = summary.classes - summary.leavable - !summary.reference_leavable;

    struct hunt_plan plan = {model->space.steps, model->space.steps, seed, EVALUATIONS};
    struct hunt_findings findings;
    int status = hunt_run(test_context(), model, &plan, &findings);
    if (summary.walks == 0) {
        ck_assert_int_eq(status, ERGOSAW_EINPUT);
    } else if (findings.trapped) {
        assert_is_trap(model, &findings.trap, &summary.reference);
        outcomes->found++;
    } else {
        ck_assert_int_eq(status, ERGOSAW_ELIMIT);
        outcomes->missed += traps > 0;
        outcomes->trap_free += traps == 0;
    }
    hunt_findings_free(&findings);
    class_summary_free(&summary);
}

static void assert_telling(const struct outcomes *outcomes)
{
    ck_assert_int_gt(outcomes->found, MODELS / 10);
    ck_assert_int_gt(outcomes->trap_free, MODELS / 20);
    ck_assert_int_le(outcomes->missed, MODELS / 20);
}

START_TEST(finds_traps_and_nothing_else)
{
    struct random random;
    struct outcomes outcomes = {0};
    random_seed(&random, test_seed(), 0);
    for (int i = 0; i < MODELS; i++) {
        struct model model = any_model(&random, MAX_WALKS);
        compare_with_reference(&model, random_next(&random), &outcomes);
    }
    assert_telling(&outcomes);
}
END_TEST

START_TEST(the_same_under_one_way_moves)
{
    struct random random;
    struct outcomes outcomes = {0};
    random_seed(&random, test_seed(), 1);
    for (int i = 0; i < MODELS; i++) {
        struct model model = any_model(&random, MAX_WALKS);
        struct thinned_moves thinned = {.moves = {.name = "thinned",
                                                  .generate = generate_thinned,
                                                  .announce = announce_nothing},
                                        .whole = model.moves,
                                        .salt = random_next(&random)};
        model.moves = (struct move_set){.user = &thinned.moves};
        compare_with_reference(&model, random_next(&random), &outcomes);
    }
    assert_telling(&outcomes);
}
END_TEST

static bool is_in_space(const struct walk *walk, const struct space *space)
{
    struct walk anchored = *walk;
    int site, earlier;
    placement_anchor(space, &anchored);
    return point_compare(&anchored.start, &walk->start) == 0 &&
           space_start_on_lattice(space, &walk->start) &&
           walk_find_fault(walk, &space->geometry, space->ensemble == ENSEMBLE_RING, &site,
                           &earlier) == WALK_VALID;
}

START_TEST(perturbed_walks_stay_in_their_space)
{
    struct random random;
    int changed = 0;
    random_seed(&random, test_seed(), 2);
    for (int i = 0; i < MODELS; i++) {
        struct model model = any_model(&random, 1e9);
        struct symmetry symmetry;
        struct perturber perturber;
        struct walk walk;
        bool any;
        ck_assert(symmetry_init(&symmetry, &model.space));
        ck_assert(perturber_init(&perturber, &symmetry, &random));
        ck_assert(walk_init(&walk, model.space.steps));
        assert_ok(least_walk_find(test_context(), &symmetry, true, &walk, &any));
        for (int k = 0; any && k < CHANGES; k++) {
            if (!perturber_try(&perturber, &walk))
                continue;
            walk_copy(&walk, &perturber.board.walk);
            if (!is_in_space(&walk, &model.space))
                ck_abort_msg("%s", test_model_name(&model));
            changed++;
        }
        walk_free(&walk);
        perturber_free(&perturber);
        symmetry_free(&symmetry);
    }
    ck_assert_int_gt(changed, MODELS * CHANGES / 20);
}
END_TEST

SUITE(hunt)
{
    tcase_add_test(tests, finds_traps_and_nothing_else);
    tcase_add_test(tests, the_same_under_one_way_moves);
    tcase_add_test(tests, perturbed_walks_stay_in_their_space);
}
