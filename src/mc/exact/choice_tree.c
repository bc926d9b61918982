/* The samplers with their choices enumerated. An attempt is run again and again from the same
 * state, following a script that advances like an odometer, until every branch has been taken. */
#include "mc/exact/choice_tree.h"

#include <stdlib.h>

enum fork_kind { FORK_UNIFORM, FORK_WEIGHTED, FORK_METROPOLIS };

struct fork {
    enum fork_kind kind;
    uint32_t taken, count;
    uint64_t whole, part[3]; /* of a weighted choice */
    int gain;                /* of a Metropolis test */
};

struct chooser {
    struct fork script[MAX_FORKS];
    int length, position;
};

#include "base/random.h"
#include "mc/sampler/attempt.h"

/* Moves past the branches that have no chance. Returns whether one is left. */
static bool settle(struct fork *fork)
{
    while (fork->kind == FORK_WEIGHTED && fork->taken < fork->count && !fork->part[fork->taken])
        fork->taken++;
    return fork->taken < fork->count;
}

static inline uint32_t choose(struct chooser *chooser, uint32_t count)
{
    if (chooser->position == chooser->length)
        chooser->script[chooser->length++] = (struct fork){.kind = FORK_UNIFORM, .count = count};
    return chooser->script[chooser->position++].taken;
}

static inline uint32_t choose_bead(struct chooser *chooser, const struct polymer *polymer,
                                   uint32_t count)
{
    (void)polymer;
    return choose(chooser, count);
}

static inline int choose_weighted(struct chooser *chooser, uint64_t whole, uint64_t first,
                                  uint64_t second)
{
    if (chooser->position == chooser->length) {
        /* Clipped as a random draw would be, so that the audit sees weights that overrun. */
        first = first < whole ? first : whole;
        second = second < whole - first ? second : whole - first;
        struct fork *fork = &chooser->script[chooser->length++];
        *fork = (struct fork){.kind = FORK_WEIGHTED,
                              .count = 3,
                              .whole = whole,
                              .part = {first, second, whole - first - second}};
        settle(fork);
    }
    return (int)chooser->script[chooser->position++].taken;
}

static inline bool choose_downhill(struct chooser *chooser, int gain)
{
    if (chooser->position == chooser->length)
        chooser->script[chooser->length++] =
            (struct fork){.kind = FORK_METROPOLIS, .count = 2, .gain = gain};
    return chooser->script[chooser->position++].taken == 0;
}

static bool next_script(struct chooser *chooser)
{
    chooser->position = 0;
    for (; chooser->length > 0; chooser->length--) {
        struct fork *fork = &chooser->script[chooser->length - 1];
        fork->taken++;
        if (settle(fork))
            return true;
    }
    return false;
}

static void weigh(const struct chooser *chooser, struct outcome *outcome)
{
    outcome->forks = outcome->gain = 0;
    outcome->refused = false;
    for (const struct fork *fork = chooser->script; fork < chooser->script + chooser->length;
         fork++) {
        if (fork->kind == FORK_METROPOLIS) {
            outcome->gain = fork->gain;
            outcome->refused = fork->taken != 0;
            continue;
        }
        bool uniform = fork->kind == FORK_UNIFORM;
        outcome->part[outcome->forks] = uniform ? 1 : fork->part[fork->taken];
        outcome->whole[outcome->forks++] = uniform ? fork->count : fork->whole;
    }
}

bool choice_tree_init(struct choice_tree *choices, const struct space *space,
                      const struct sampler_params *params)
{
    *choices =
        (struct choice_tree){.sampler.params = *params,
                             .slots = calloc((size_t)space->steps + 1, sizeof *choices->slots)};
    if (choices->slots && polymer_init(&choices->sampler.polymer, space) &&
        walk_init(&choices->result, space->steps))
        return true;
    choice_tree_free(choices);
    return false;
}

void choice_tree_free(struct choice_tree *choices)
{
    polymer_free(&choices->sampler.polymer);
    walk_free(&choices->result);
    free(choices->slots);
    choices->slots = NULL;
}

static void shuffle_slots(struct choice_tree *choices, uint64_t shuffle)
{
    struct random random;
    random_seed(&random, shuffle, 0);
    for (uint32_t i = 0; i <= choices->sampler.polymer.steps; i++) {
        uint64_t other =
            sampler_state_keeps_order(&choices->sampler) ? i : random_below(&random, i + 1);
        choices->slots[i] = choices->slots[other];
        choices->slots[other] = i;
    }
}

int choice_tree_state(struct choice_tree *choices, const struct walk *walk, int active,
                      uint64_t shuffle, outcome_fn *visit, void *data)
{
    struct sampler_state *sampler = &choices->sampler;
    struct chooser chooser = {.length = 0};
    int status = 0;
    if (walk->length == 0)
        return 0;
    shuffle_slots(choices, shuffle);
    sampler->moved = true;
    do {
        if (sampler->moved)
            polymer_load(&sampler->polymer, walk, choices->slots);
        sampler->moved = false;
        sampler->active = active;
        attempt(sampler, &chooser, sampler->params.method.scheme);
        if (!sampler->moved && sampler->active == active)
            continue;
        struct outcome outcome;
        outcome.walk = sampler->moved ? &choices->result : NULL;
        outcome.active = sampler->active;
        if (sampler->moved)
            polymer_store(&sampler->polymer, &choices->result, NULL);
        weigh(&chooser, &outcome);
        status = visit(data, &outcome);
    } while (!status && next_script(&chooser));
    return status;
}
