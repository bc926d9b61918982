/* A candidate is first tested at a member so long that its runs are clear of all else. Few pass,
 * and only for those are the shorter members tried. */
#include "engine/family/family_search.h"

#include "engine/family/member_test.h"
#include "lattice/hypercubic.h"

#include <assert.h>

enum {
    MOST_WORK = 200000000, /* in steps of walks made: a few seconds */
    POLL_WORK = 1000000,
    MOST_SEEDS = 64,      /* the walks of the class that are grown */
    MOST_NEW_RUNS = 2,    /* so many growing runs may begin anywhere, with no steps yet */
    MOST_CHOSEN_RUNS = 4, /* so many may be any of the walk's runs; more must cross one plane */
    /* A member may reach this many times the walks that the seed does, and a few more. */
    SIZE_FACTOR = 2,
    SIZE_ALLOWANCE = 32,
    LARGEST_SIZE = 2000,
};

struct family_finder {
    struct context *context;
    struct member_test test;
    struct family candidate; /* its first member is the seed, and is lent by the tree */
    struct family *best;
    int axis;
    int32_t low, high; /* the seed's layers along the axis, from its first site */
    uint64_t next_poll;
};

static void measure_seed(struct family_finder *finder)
{
    const struct walk *seed = &finder->candidate.first;
    int32_t x = finder->low = finder->high = 0;
    for (int i = 0; i < seed->length; i++) {
        if (direction_axis(seed->steps[i]) == finder->axis)
            x += direction_sign(seed->steps[i]);
        finder->low = x < finder->low ? x : finder->low;
        finder->high = x > finder->high ? x : finder->high;
    }
}

/* Finds the least member, up to `last`, at which the lemma holds, and the most walks that one up to
 * there reaches. Returns false if there is none, or one before it is not trapped. */
static bool complete_proof(struct member_test *test, struct family *family, int last)
{
    family->size = 0;
    for (int k = 0; k <= last; k++) {
        size_t proven = member_test_from(test, family, k);
        size_t reached = proven ? proven : member_test_one(test, family, k);
        family->size = reached > family->size ? reached : family->size;
        family->proof_member = k;
        if (proven || !reached)
            return proven;
    }
    return false;
}

/* Makes the candidate the best, with its member `first` as member 0. The steps that this adds are
 * then no part of the growing runs, so the neck moves, and the proof must be made anew. */
static int keep(struct family_finder *finder, int first, int far)
{
    struct family kept = finder->candidate;
    if (!family_member(&finder->candidate, first, &kept.first))
        return context_no_memory(finder->context);
    for (int run = 0; run < kept.runs; run++)
        kept.run[run].site += run * first;
    if (!complete_proof(&finder->test, &kept, far + 2 * first)) {
        family_free(&kept);
        return ERGOSAW_OK;
    }
    family_free(finder->best);
    *finder->best = kept;
    return ERGOSAW_OK;
}

/* The lemma holds at member `far`. Finds where it begins to, and the trapped members before. */
static int prove(struct family_finder *finder, int far)
{
    const struct family *candidate = &finder->candidate, *best = finder->best;
    int first = 0;
    while (!member_test_from(&finder->test, candidate, first))
        if (++first > far)
            return context_no_memory(finder->context);
    while (first > 0 && member_test_one(&finder->test, candidate, first - 1))
        first--;
    bool better =
        !best->runs || candidate->runs < best->runs ||
        (candidate->runs == best->runs && family_length(candidate, first) < best->first.length);
    return better ? keep(finder, first, far) : ERGOSAW_OK;
}

/* Returns VISIT_DONE when the search is over. */
static int try_candidate(struct family_finder *finder)
{
    struct member_test *test = &finder->test;
    const struct family *best = finder->best;
    int far = 2 * (finder->high - finder->low + neck_layers(&test->model));
    test->work += (uint64_t)finder->candidate.first.length;
    bool holds = member_test_from(test, &finder->candidate, far);
    int status = holds ? prove(finder, far) : ERGOSAW_OK;
    if (!status && test->no_memory)
        status = context_no_memory(finder->context);
    if (!status && test->work >= finder->next_poll) {
        finder->next_poll = test->work + POLL_WORK;
        status = context_poll(finder->context, "growing runs", (double)test->work / MOST_WORK);
    }
    bool unbeatable = best->runs == finder->candidate.runs &&
                      best->first.length == finder->candidate.first.length;
    return !status && (unbeatable || test->work > MOST_WORK) ? VISIT_DONE : status;
}

/* Whether a growing run may go in at a site. One that is there already grows at its beginning. */
static bool may_grow(const struct family *candidate, int runs, int site, int step)
{
    const struct walk *seed = &candidate->first;
    if (site > 0 && direction_axis(seed->steps[site - 1]) == direction_axis(step))
        return false;
    if (site < seed->length && direction_axis(seed->steps[site]) == direction_axis(step))
        return seed->steps[site] == step;
    return runs <= MOST_NEW_RUNS;
}

/* Chooses the growing runs from number `run` on. They cross the neck in turn, there and back. */
static int choose_runs(struct family_finder *finder, int run, int from, int step)
{
    struct family *candidate = &finder->candidate;
    if (run == candidate->runs)
        return try_candidate(finder);
    int status = ERGOSAW_OK;
    for (int site = from; !status && site <= candidate->first.length; site++) {
        if (!may_grow(candidate, candidate->runs, site, step))
            continue;
        candidate->run[run] = (struct growing_run){site, (uint8_t)step};
        status = choose_runs(finder, run + 1, site + 1, direction_opposite(step));
    }
    return status;
}

/* Grows the bonds between a layer and the next, if they are as many as the candidate's runs. */
static int cut_plane(struct family_finder *finder, int32_t layer)
{
    struct family *candidate = &finder->candidate;
    int32_t x = 0;
    int crossings = 0;
    for (int site = 0; site < candidate->first.length; site++) {
        uint8_t step = candidate->first.steps[site];
        if (direction_axis(step) != finder->axis)
            continue;
        int32_t next = x + direction_sign(step), lower = x < next ? x : next;
        if (lower == layer && crossings++ < candidate->runs)
            candidate->run[crossings - 1] = (struct growing_run){site, step};
        x = next;
    }
    return crossings == candidate->runs ? try_candidate(finder) : ERGOSAW_OK;
}

static int grow_along(struct family_finder *finder, int axis)
{
    int status = ERGOSAW_OK;
    finder->axis = axis;
    measure_seed(finder);
    if (finder->candidate.runs <= MOST_CHOSEN_RUNS) {
        for (int step = 2 * axis; !status && step < 2 * axis + 2; step++)
            status = choose_runs(finder, 0, 0, step);
    } else {
        for (int32_t layer = finder->low; !status && layer < finder->high; layer++)
            status = cut_plane(finder, layer);
    }
    return status;
}

int family_search(struct search_tree *closed, struct family *family)
{
    const struct geometry *geometry = &closed->model.space.geometry;
    size_t count = closed->set.count, limit = SIZE_FACTOR * count + SIZE_ALLOWANCE;
    struct family_finder finder = {
        .context = closed->context,
        .test = {.model = closed->model, .limit = limit < LARGEST_SIZE ? limit : LARGEST_SIZE},
        .best = family};
    assert(neck_layers(&closed->model));
    *family = (struct family){0};
    int status = ERGOSAW_OK;
    for (int runs = 1; !status && !family->runs && runs <= FAMILY_MAX_RUNS; runs++) {
        for (size_t seed = 0; !status && seed < count && seed < MOST_SEEDS; seed++) {
            finder.candidate =
                (struct family){.first = *search_tree_walk(closed, seed), .runs = runs};
            for (int axis = 0; !status && axis < geometry->dim; axis++)
                if (neck_axis_is_open(geometry, axis))
                    status = grow_along(&finder, axis);
        }
    }
    member_test_free(&finder.test);
    return status == VISIT_DONE ? ERGOSAW_OK : status;
}
