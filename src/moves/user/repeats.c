#include "moves/user/repeats.h"

#include <math.h>

enum {
    /* Wanted for each doubling of the answers: 3,300 repeats for 100 walks. A mover that differs on
     * one walk in fifty, and there one time in ten, then escapes about once in a thousand runs. */
    PER_DOUBLING = 500,
    ANSWERS_PER_REPEAT = 64, /* on top, so that a large run costs little more */
    CERTAIN = 1024,
    CERTAIN_IF_CHECKED = 32,
    SAMPLE_STEPS = 1 << 20,
};

/* Seconds. Slow code is not held up for longer than this by the repeats that are only wanted. */
static const double FIRST_ALLOWANCE = 2, ALLOWANCE_PER_SPACE = 0.5;

bool answered_walk_set(struct answered_walk *answered, const struct walk *walk,
                       const struct fingerprint *fingerprint)
{
    if (!array_reserve(&answered->walk.steps, &answered->capacity, (size_t)walk->length + 1, 1))
        return false;
    answered->walk.length = walk->length;
    walk_copy(&answered->walk, walk);
    answered->fingerprint = *fingerprint;
    return true;
}

void repeats_free(struct repeats *repeats)
{
    for (size_t i = 0; i < REPEAT_SAMPLE; i++)
        walk_free(&repeats->sample[i].walk);
}

void repeats_restart(struct repeats *repeats, int steps, bool checks_itself)
{
    if (!repeats->sample_limit) {
        random_seed(&repeats->random, 0, 0);
        repeats->seconds = FIRST_ALLOWANCE;
    }
    repeats->seconds = fmax(repeats->seconds, ALLOWANCE_PER_SPACE);
    repeats->sample_limit = SAMPLE_STEPS / ((size_t)steps + 1);
    if (repeats->sample_limit > REPEAT_SAMPLE)
        repeats->sample_limit = REPEAT_SAMPLE;
    repeats->certain = checks_itself ? CERTAIN_IF_CHECKED : CERTAIN;
    if (checks_itself)
        repeats->seconds = fmin(repeats->seconds, ALLOWANCE_PER_SPACE);
    repeats->answers = repeats->made = 0;
    repeats_settle(repeats);
}

bool repeats_offer(struct repeats *repeats, const struct walk *walk,
                   const struct fingerprint *fingerprint)
{
    repeats->answers++;
    repeats->fresh++;
    uint64_t place = repeats->sampled;
    if (place < repeats->sample_limit)
        repeats->sampled++;
    else
        place = random_below(&repeats->random, repeats->fresh);
    return place >= repeats->sampled ||
           answered_walk_set(&repeats->sample[place], walk, fingerprint);
}

uint64_t repeats_due(const struct repeats *repeats)
{
    uint64_t answers = repeats->answers;
    uint64_t total = answers < repeats->certain ? answers : repeats->certain;
    if (repeats->seconds > 0)
        total = (uint64_t)(PER_DOUBLING * log2((double)answers + 1));
    total += answers / ANSWERS_PER_REPEAT;
    return repeats->sampled && total > repeats->made ? total - repeats->made : 0;
}

/* Each pass goes through the whole sample, in a new order. */
const struct answered_walk *repeats_next(struct repeats *repeats)
{
    struct answered_walk *sample = repeats->sample;
    size_t place = repeats->made++ % repeats->sampled;
    size_t other = place + random_below(&repeats->random, repeats->sampled - place);
    struct answered_walk chosen = sample[other];
    sample[other] = sample[place];
    sample[place] = chosen;
    return &sample[place];
}

void repeats_charge(struct repeats *repeats, double seconds)
{
    repeats->seconds -= seconds;
}

void repeats_settle(struct repeats *repeats)
{
    repeats->sampled = 0;
    repeats->fresh = 0;
}
