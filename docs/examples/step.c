/* One Metropolis step for an HP protein, as version 2 of a plug-in: the snake slithers.
 *
 *     cc -O2 -shared -fPIC -o step.so step.c -lm
 *     ergosaw audit --moves-plugin step.so -e free --sequence HPHHPPHH --epsilon 1
 *
 * Every random choice comes from `draws`, so ergosaw can follow each branch. */
#include <ergosaw.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char SEQUENCE[] = "HPHHPPHH";
static const double TEMPERATURE = 1;
enum { SITES = sizeof SEQUENCE - 1, DIM = 2 };

/* Infinite for a chain that meets itself. */
static double energy(const int *sites)
{
    double sum = 0;
    for (int i = 0; i < SITES; i++) {
        for (int j = i + 2; j < SITES; j++) {
            const int *a = &sites[DIM * i], *b = &sites[DIM * j];
            int distance = abs(a[0] - b[0]) + abs(a[1] - b[1]);
            if (distance == 0)
                return INFINITY;
            sum -= distance == 1 && SEQUENCE[i] == 'H' && SEQUENCE[j] == 'H';
        }
    }
    return sum;
}

int ergosaw_step_v2(int dim, int steps, int *sites, const struct ergosaw_draws *draws)
{
    if (dim != DIM || steps != SITES - 1)
        return 1;
    int trial[DIM * SITES], forwards = draws->below(2), direction = draws->below(2 * DIM);
    int end = forwards ? DIM * steps : 0;
    memcpy(trial, sites, sizeof trial);
    memcpy(&trial[forwards ? 0 : DIM], &sites[forwards ? DIM : 0], sizeof(int[SITES - 1][DIM]));
    trial[end + direction / 2] += direction % 2 ? -1 : 1;
    if (draws->chance(exp((energy(sites) - energy(trial)) / TEMPERATURE)))
        memcpy(sites, trial, sizeof trial);
    return 0;
}
