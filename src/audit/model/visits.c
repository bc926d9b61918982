#include "audit/model/visits.h"

#include <stdlib.h>

enum { MOST_KEPT = 1 << 22, FEWEST_KEPT = 1 << 16, MEMORY_PER_FRAME = 32 };

bool visits_init(struct visits *visits, uint32_t states, uint64_t memory)
{
    *visits = (struct visits){
        .states = states, .limit = MOST_KEPT, .stride = 1, .tour_of = calloc(states, 1)};
    while (visits->limit > FEWEST_KEPT && visits->limit * MEMORY_PER_FRAME > memory)
        visits->limit /= 2;
    random_seed(&visits->random, 0, 0);
    return visits->tour_of != NULL;
}

void visits_free(struct visits *visits)
{
    free(visits->kept);
    free(visits->tour_of);
    *visits = (struct visits){0};
}

static void tour(struct visits *visits, uint32_t state)
{
    if (visits_prove_ergodicity(visits) || visits->tour_of[state] > visits->tours)
        return;
    visits->tour_of[state] = (uint8_t)(visits->tours + 1);
    if (++visits->toured == visits->states) {
        visits->tours++;
        visits->toured = 0;
    }
}

static void thin(struct visits *visits)
{
    visits->count /= 2;
    visits->stride *= 2;
    for (size_t i = 0; i < visits->count; i++)
        visits->kept[i] = visits->kept[2 * i + random_below(&visits->random, 2)];
}

bool visits_add(struct visits *visits, uint32_t state)
{
    tour(visits, state);
    visits->changes += visits->frames > 0 && state != visits->last;
    visits->last = state;
    if (((uint64_t)visits->frames & (visits->stride - 1)) == 0) {
        if (visits->count == visits->limit)
            thin(visits);
        visits->chosen = random_below(&visits->random, visits->stride);
    }
    if (((uint64_t)visits->frames++ & (visits->stride - 1)) != visits->chosen)
        return true;
    if (!array_reserve(&visits->kept, &visits->capacity, visits->count + 1, sizeof *visits->kept))
        return false;
    visits->kept[visits->count++] = state;
    return true;
}
