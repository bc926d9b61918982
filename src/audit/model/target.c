#include "audit/model/target.h"

#include "engine/enumerate/prefixes.h"
#include "mc/walk/placed_walk.h"

#include <math.h>
#include <stdlib.h>

/* The analysis holds some twenty-five numbers for each state at its peak. */
enum { WALK_BYTES = 200, MAX_WALKS = 20000000, POLL_INTERVAL = 4096 };

/* The logarithm of the ratio of two weights that doubles can hold with room to spare. */
static const double MAX_LOG_RATIO = 500;

static const char REMEDY[] =
    "take a shorter walk: a fault in a step rarely needs more than N = 7 to show";

struct target_listing {
    struct context *context;
    struct target *target;
};

static int list_walk(void *data, const struct board *board)
{
    const struct target_listing *listing = data;
    if (walk_set_add(&listing->target->walks, &board->walk) == WALK_SET_ABSENT)
        return context_no_memory(listing->context);
    return ERGOSAW_OK;
}

static int list_walks(struct target *target, struct context *context)
{
    const struct space *space = &target->space;
    struct extent extent;
    int status = extent_estimate(context, space, &extent);
    if (status)
        return status;
    if (extent.walks > MAX_WALKS)
        return context_fail(context, ERGOSAW_ELIMIT,
                            "an audit stores every walk, and there are more than %s; %s",
                            strings_format_count(MAX_WALKS).text, REMEDY);
    status = context_afford(context, "storing every walk",
                            extent.walks * (walk_set_member_bytes(space) + WALK_BYTES), REMEDY);
    if (!status)
        status = backtrack_each_walk(context, space, extent.walks, list_walk,
                                     &(struct target_listing){context, target});
    target->walk_count = (uint32_t)target->walks.count;
    if (!status && !target->walk_count)
        return context_fail(context, ERGOSAW_EINPUT,
                            "the %s ensemble of %s has no walk of %d steps; take a shorter walk or "
                            "a wider geometry",
                            ensemble_name(space->ensemble), geometry_name(&space->geometry).text,
                            space->steps);
    return status;
}

/* Leaves the number of each state's walks as its weight. */
static int form_states(struct target *target, struct context *context)
{
    struct quotient quotient = {0};
    struct placed_walk placed = {0};
    struct walk walk = {0};
    uint32_t *numbers = calloc(target->walk_count, sizeof *numbers); /* by representative, from 1 */
    int status = ERGOSAW_OK;
    if (!numbers || !quotient_init(&quotient, &target->space, target->modulo) ||
        !placed_walk_init(&placed, &target->space) || !walk_init(&walk, target->space.steps))
        status = context_no_memory(context);
    for (uint32_t i = 0; !status && i < target->walk_count; i++) {
        walk_set_get(&target->walks, i, &walk);
        quotient_represent(&quotient, &walk);
        uint32_t *number = &numbers[target->modulo ? walk_set_find(&target->walks, &walk) : i];
        if (!*number) {
            struct measurement measurement;
            placed_walk_load(&placed, &walk);
            placed_walk_measure(&placed, &measurement);
            for (int k = 0; k < OBSERVABLES; k++)
                target->observed[k][target->states] = measurement.value[k];
            target->least[target->states] = i;
            *number = ++target->states;
        }
        target->state_of[i] = *number - 1;
        target->weight[*number - 1]++;
        if (i % POLL_INTERVAL == 0)
            status = context_poll(context, "measuring walks", (double)i / target->walk_count);
    }
    free(numbers);
    quotient_free(&quotient);
    placed_walk_free(&placed);
    walk_free(&walk);
    return status;
}

/* Keys sort as the levels do. */
static uint64_t level_key(const struct target *target, uint32_t state)
{
    double units =
        target->observed[OBSERVE_LEVEL][state] * (double)energy_scale(target->space.energy);
    return (uint64_t)(llround(units) + INT64_MAX / 2);
}

static bool number_levels(struct target *target)
{
    struct u64_map places = {0};
    bool stored = true;
    for (uint32_t state = 0; stored && state < target->states; state++)
        stored = u64_map_insert(&places, level_key(target, state)) != NULL;
    for (uint64_t key = 0; stored && u64_map_first(&places, &key); key++)
        *u64_map_insert(&places, key) = target->level_count++;
    target->levels = calloc((size_t)target->level_count + 1, sizeof *target->levels);
    target->level_weight = calloc((size_t)target->level_count + 1, sizeof(double));
    stored &= target->levels && target->level_weight;
    for (uint32_t state = 0; stored && state < target->states; state++) {
        target->level_of[state] = (uint32_t)*u64_map_find(&places, level_key(target, state));
        target->levels[target->level_of[state]] = target->observed[OBSERVE_LEVEL][state];
    }
    u64_map_free(&places);
    return stored;
}

static int weigh(struct target *target, struct context *context)
{
    double lowest = target->levels[0], highest = target->levels[target->level_count - 1];
    if (fabs(target->epsilon) * (highest - lowest) > MAX_LOG_RATIO)
        return context_fail(context, ERGOSAW_EINPUT,
                            "at epsilon %g the weights span more than floating point can hold; "
                            "take a higher temperature",
                            target->epsilon);
    double heaviest = target->epsilon > 0 ? highest : lowest, total = 0;
    for (uint32_t state = 0; state < target->states; state++) {
        double level = target->observed[OBSERVE_LEVEL][state];
        target->weight[state] *= exp(target->epsilon * (level - heaviest));
        total += target->weight[state];
    }
    for (uint32_t state = 0; state < target->states; state++) {
        target->weight[state] /= total;
        target->level_weight[target->level_of[state]] += target->weight[state];
    }
    return ERGOSAW_OK;
}

int target_init(struct target *target, struct context *context, const struct space *space,
                enum modulo modulo, double epsilon)
{
    *target = (struct target){.space = *space, .modulo = modulo, .epsilon = epsilon};
    walk_set_init(&target->walks, space);
    int status = list_walks(target, context);
    if (status)
        return status;
    size_t count = target->walk_count;
    target->state_of = calloc(count, sizeof *target->state_of);
    target->least = calloc(count, sizeof *target->least);
    target->level_of = calloc(count, sizeof *target->level_of);
    target->weight = calloc(count, sizeof *target->weight);
    bool stored = target->state_of && target->least && target->level_of && target->weight;
    for (int k = 0; k < OBSERVABLES; k++) {
        target->observed[k] = calloc(count, sizeof(double));
        stored &= target->observed[k] != NULL;
    }
    if (!stored)
        return context_no_memory(context);
    if ((status = form_states(target, context)))
        return status;
    return number_levels(target) ? weigh(target, context) : context_no_memory(context);
}

void target_free(struct target *target)
{
    walk_set_free(&target->walks);
    free(target->state_of);
    free(target->least);
    free(target->weight);
    free(target->levels);
    free(target->level_weight);
    free(target->level_of);
    for (int k = 0; k < OBSERVABLES; k++)
        free(target->observed[k]);
    *target = (struct target){0};
}

uint32_t target_find(const struct target *target, const struct walk *chain)
{
    if (!geometry_contains(&target->space.geometry, &chain->start))
        return NO_WALK;
    size_t number = walk_set_find(&target->walks, chain);
    return number == WALK_SET_ABSENT ? NO_WALK : (uint32_t)number;
}

double target_mean(const struct target *target, const double *distribution,
                   enum observable observable)
{
    double sum = 0;
    for (uint32_t state = 0; state < target->states; state++)
        sum += distribution[state] * target->observed[observable][state];
    return sum;
}

double target_spread(const struct target *target)
{
    double entropy = 0;
    for (uint32_t state = 0; state < target->states; state++)
        entropy -= target->weight[state] * log(target->weight[state]);
    return exp(entropy);
}
