#include "mc/sampler/sampler_state.h"

#include <assert.h>

static bool is_general(const struct sampler_params *params)
{
    return params->method.scheme == SCHEME_GENERAL;
}

double sampler_state_bytes(const struct space *space, const struct sampler_params *params)
{
    if (is_general(params))
        return general_state_bytes(space, params);
    return polymer_bytes(space) + (space->energy ? 2.0 * space->steps : 0);
}

bool sampler_state_init(struct sampler_state *sampler, struct context *context,
                        const struct space *space, const struct sampler_params *params)
{
    *sampler = (struct sampler_state){.params = *params};
    if (is_general(params))
        return general_state_init(&sampler->general, context, space, params);
    return polymer_init(&sampler->polymer, space) &&
           (!space->energy || polymer_energy_init(&sampler->energy, space));
}

void sampler_state_free(struct sampler_state *sampler)
{
    polymer_free(&sampler->polymer);
    polymer_energy_free(&sampler->energy);
    general_state_free(&sampler->general);
}

void sampler_state_load(struct sampler_state *sampler, const struct walk *walk,
                        const uint32_t *slots)
{
    if (is_general(&sampler->params)) {
        general_state_load(&sampler->general, walk);
        return;
    }
    polymer_load(&sampler->polymer, walk, slots);
    if (sampler_state_uses_energy(sampler))
        polymer_energy_load(&sampler->energy, &sampler->polymer);
}

void sampler_state_store(const struct sampler_state *sampler, struct walk *walk, uint32_t *slots)
{
    if (!is_general(&sampler->params)) {
        polymer_store(&sampler->polymer, walk, slots);
        return;
    }
    placed_walk_store(&sampler->general.placed, walk);
    for (int site = 0; slots && site <= walk->length; site++)
        slots[site] = (uint32_t)site;
}

void sampler_state_measure(struct sampler_state *sampler, struct measurement *measurement)
{
    if (is_general(&sampler->params)) {
        placed_walk_measure(&sampler->general.placed, measurement);
        assert(sampler->params.epsilon == 0 || measurement->level == sampler->general.level);
        return;
    }
    const struct energy *energy = sampler->polymer.space.energy;
    polymer_measure(&sampler->polymer, measurement);
    if (!energy)
        return;
    if (!sampler_state_uses_energy(sampler))
        polymer_energy_load(&sampler->energy, &sampler->polymer);
    measurement->level = sampler->energy.level;
    measurement->value[OBSERVE_LEVEL] = energy_value(energy, measurement->level);
}
