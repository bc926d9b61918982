/* The samplers with their choices drawn at random: one loop for each scheme, with the whole attempt
 * inlined, so that the generator's state stays in registers. */
#include "mc/sampler/advance.h"

#include <math.h>

struct chooser {
    struct rng rng;
    double unit;
    bool uses_energy;
};

#include "mc/sampler/attempt.h"

static inline uint32_t choose(struct chooser *chooser, uint32_t count)
{
    return (uint32_t)random_below(&chooser->rng.random, count);
}

static inline uint32_t scale(uint64_t word, uint32_t count)
{
    return (uint32_t)((wide_unsigned)word * count >> 64);
}

static inline uint32_t choose_bead(struct chooser *chooser, const struct polymer *polymer,
                                   uint32_t count)
{
    struct rng *rng = &chooser->rng;
    uint32_t slot = scale(rng->ahead[0], count);
    rng->ahead[0] = rng->ahead[1];
    rng->ahead[1] = random_next(&rng->random);
    __builtin_prefetch(&polymer->beads[polymer->beads[scale(rng->ahead[0], count)].link[1]]);
    __builtin_prefetch(&polymer->beads[scale(rng->ahead[1], count)]);
    return slot;
}

static inline int choose_weighted(struct chooser *chooser, uint64_t whole, uint64_t first,
                                  uint64_t second)
{
    uint64_t part = random_below(&chooser->rng.random, whole);
    return (part >= first) + (part >= first + second);
}

static inline size_t choose_by_probability(struct chooser *chooser, const struct edit_list *list)
{
    double left = random_unit(&chooser->rng.random);
    for (size_t index = 0; index < list->count; index++) {
        left -= list->edits[index].probability.value;
        if (left < 0)
            return index;
    }
    return list->count;
}

static inline bool choose_downhill(struct chooser *chooser, int64_t gain)
{
    return random_unit(&chooser->rng.random) < exp(chooser->unit * (double)gain);
}

static inline bool choose_hastings(struct chooser *chooser, const struct hastings *hastings)
{
    double odds = hastings->backward.value / hastings->forward.value;
    return random_unit(&chooser->rng.random) < odds * exp(chooser->unit * (double)hastings->gain);
}

static inline bool uses_energy(const struct chooser *chooser)
{
    return chooser->uses_energy;
}

/* With the sanitizer's checks, so much inlined code takes minutes to compile. */
#ifdef __SANITIZE_ADDRESS__
#define INLINE_ALL_CALLS
#else
#define INLINE_ALL_CALLS __attribute__((flatten))
#endif

#define DEFINE_LOOP(name, scheme, with_energy)                                                     \
    INLINE_ALL_CALLS static void name(struct sampler_state *restrict sampler, struct rng *rng,     \
                                      int64_t attempts)                                            \
    {                                                                                              \
        struct chooser chooser = {*rng, sampler->params.unit, with_energy};                        \
        for (; attempts > 0; attempts--)                                                           \
            attempt(sampler, &chooser, scheme);                                                    \
        *rng = chooser.rng;                                                                        \
    }

DEFINE_LOOP(run_kink_kink, SCHEME_KINK_KINK, false)
DEFINE_LOOP(run_reptation, SCHEME_REPTATION, false)
DEFINE_LOOP(run_extended_reptation, SCHEME_EXTENDED_REPTATION, false)
DEFINE_LOOP(run_kink_end, SCHEME_KINK_END, false)
DEFINE_LOOP(run_kink_end_l0, SCHEME_KINK_END_L0, false)
DEFINE_LOOP(run_verdier_stockmayer, SCHEME_VERDIER_STOCKMAYER, false)
DEFINE_LOOP(run_pivot, SCHEME_PIVOT, false)

/* The energy costs far more than a switch does, so the schemes share this loop. */
DEFINE_LOOP(run_with_energy, sampler->params.method.scheme, true)

static int run_general(struct sampler_state *sampler, struct rng *rng, int64_t attempts)
{
    struct chooser chooser = {*rng, sampler->params.unit, false};
    for (; attempts > 0 && !sampler->general.status; attempts--)
        attempt_general(sampler, &chooser);
    *rng = chooser.rng;
    return sampler->general.status;
}

void rng_seed(struct rng *rng, uint64_t seed, uint64_t stream)
{
    random_seed(&rng->random, seed, stream);
    for (size_t i = 0; i < COUNT_OF(rng->ahead); i++)
        rng->ahead[i] = random_next(&rng->random);
}

int sampler_advance(struct sampler_state *sampler, struct rng *rng, int64_t attempts)
{
    static void (*const loops[])(struct sampler_state *, struct rng *, int64_t) = {
        [SCHEME_KINK_KINK] = run_kink_kink,
        [SCHEME_REPTATION] = run_reptation,
        [SCHEME_EXTENDED_REPTATION] = run_extended_reptation,
        [SCHEME_KINK_END] = run_kink_end,
        [SCHEME_KINK_END_L0] = run_kink_end_l0,
        [SCHEME_VERDIER_STOCKMAYER] = run_verdier_stockmayer,
        [SCHEME_PIVOT] = run_pivot,
    };
    if (sampler->params.method.scheme == SCHEME_GENERAL)
        return run_general(sampler, rng, attempts);
    if (sampler->polymer.steps == 0)
        return ERGOSAW_OK;
    if (sampler_state_uses_energy(sampler))
        run_with_energy(sampler, rng, attempts);
    else
        loops[sampler->params.method.scheme](sampler, rng, attempts);
    return ERGOSAW_OK;
}
