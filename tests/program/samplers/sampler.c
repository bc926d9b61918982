/* Samplers of the sequence HPHHPPHH on the square lattice at epsilon 1, right and wrong, for the
 * tests of audit. The variable VARIANT chooses one. This file is a plug-in, and also a program:
 *
 *     sampler               answers each walk with one step, seeded by ERGOSAW_SEED
 *     sampler FRAMES SEED   writes a trajectory, a line of letters for each step
 */
#include <ergosaw.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SITES = 8, LAST = SITES - 1, MAX_REGROWN = 3 };
static const char SEQUENCE[] = "HPHHPPHH";

struct site {
    int x, y;
};
struct chain {
    struct site at[SITES];
};
static const struct site BONDS[4] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};

enum variant {
    METROPOLIS,
    HEAT_BATH,
    REGROWTH,
    PERSISTENT,
    FIXED_ORDER,
    FIXED_BOND,
    SIGN,
    TEMPERATURE,
    RETRY,
    UNWEIGHTED,
    END_ODDS,
    SLITHER,
    CORNERS,
    BUFFER,
    OVERLAP,
};
static const char *const NAMES[] = {"metropolis",  "heat-bath",  "regrowth", "persistent",
                                    "fixed-order", "fixed-bond", "sign",     "temperature",
                                    "retry",       "unweighted", "end-odds", "slither",
                                    "corners",     "buffer",     "overlap"};

static enum variant variant;
static double epsilon = 1;
static const struct ergosaw_draws *draw;

__attribute__((constructor)) static void choose_variant(void)
{
    const char *name = getenv("VARIANT");
    while (name && strcmp(NAMES[variant], name) != 0)
        variant++;
    if (variant == SIGN)
        epsilon = -1;
    if (variant == TEMPERATURE)
        epsilon = 1 / 1.1;
}

static struct site beside(struct site site, int direction)
{
    return (struct site){site.x + BONDS[direction].x, site.y + BONDS[direction].y};
}

static int distance(struct site a, struct site b)
{
    return abs(a.x - b.x) + abs(a.y - b.y);
}

/* Whether a place is none of the first `count` sites. */
static bool is_empty(const struct chain *chain, int count, struct site place)
{
    for (int i = 0; i < count; i++)
        if (distance(chain->at[i], place) == 0)
            return false;
    return true;
}

static bool is_valid(const struct chain *chain)
{
    for (int i = 1; i < SITES; i++)
        if (!is_empty(chain, i, chain->at[i]) || distance(chain->at[i - 1], chain->at[i]) != 1)
            return false;
    return true;
}

static double weight(const struct chain *chain)
{
    int level = 0;
    for (int i = 0; i < SITES; i++)
        for (int j = i + 3; j < SITES; j += 2)
            level += SEQUENCE[i] == 'H' && SEQUENCE[j] == 'H' &&
                     distance(chain->at[i], chain->at[j]) == 1;
    return level ? exp(epsilon * level) : 1;
}

static void reverse(struct chain *chain)
{
    struct chain old = *chain;
    for (int i = 0; i < SITES; i++)
        chain->at[i] = old.at[LAST - i];
}

static int end_direction(void)
{
    static const double uneven[4] = {4, 3, 3, 3};
    return variant == END_ODDS ? draw->pick(4, uneven) : draw->below(4);
}

static void move_site(struct chain *chain, int i)
{
    struct site *at = chain->at;
    if (i == 0 || i == LAST)
        at[i] = beside(at[i ? i - 1 : 1], end_direction());
    else
        at[i] =
            (struct site){at[i - 1].x + at[i + 1].x - at[i].x, at[i - 1].y + at[i + 1].y - at[i].y};
}

static void slither(struct chain *chain, bool forwards)
{
    struct site *at = chain->at, grown = beside(at[forwards ? LAST : 0], draw->below(4));
    memmove(at + !forwards, at + forwards, LAST * sizeof *at);
    at[forwards ? LAST : 0] = grown;
}

static void propose(struct chain *chain)
{
    if (variant == CORNERS)
        move_site(chain, 1 + draw->below(LAST - 1));
    else if (variant == FIXED_BOND)
        move_site(chain, 2 + draw->below(LAST - 1));
    else if (draw->below(2))
        move_site(chain, draw->below(SITES));
    else
        slither(chain, draw->fraction(variant == SLITHER ? 55 : 50, 100));
}

/* `bias` is the ratio of the proposal's chances, back over there. */
static bool settle(struct chain *chain, const struct chain *trial, double bias)
{
    if (!is_valid(trial) && variant != OVERLAP)
        return false;
    double ratio = bias * weight(trial) / weight(chain);
    if (!draw->chance(variant == HEAT_BATH ? ratio / (1 + ratio) : ratio))
        return false;
    *chain = *trial;
    return true;
}

/* Rosenbluth's weight of the sites from `first` on; with `grow`, of new ones. */
static double grow_tail(struct chain *chain, int first, bool grow)
{
    double product = 1;
    for (int i = first; i < SITES && product > 0; i++) {
        struct site empty[4];
        int count = 0;
        for (int direction = 0; direction < 4; direction++)
            if (is_empty(chain, i, beside(chain->at[i - 1], direction)))
                empty[count++] = beside(chain->at[i - 1], direction);
        if (grow && count)
            chain->at[i] = empty[draw->below(count)];
        product *= count;
    }
    return product;
}

static void regrow(struct chain *chain)
{
    struct chain trial = *chain;
    int backwards = draw->below(2), first = LAST - draw->below(MAX_REGROWN);
    if (backwards)
        reverse(&trial);
    double before = grow_tail(&trial, first, false), after = grow_tail(&trial, first, true);
    if (backwards)
        reverse(&trial);
    if (after > 0)
        settle(chain, &trial, variant == UNWEIGHTED ? 1 : after / before);
}

static void step(struct chain *chain)
{
    static bool forwards, stale;
    static struct chain buffer;
    struct chain trial = *chain;
    if ((variant == REGROWTH || variant == UNWEIGHTED) && draw->below(4)) {
        regrow(chain);
    } else if (variant == PERSISTENT) {
        slither(&trial, forwards);
        bool retraces =
            distance(trial.at[forwards ? LAST : 0], trial.at[forwards ? LAST - 2 : 2]) == 0;
        if (!retraces && !settle(chain, &trial, 1))
            forwards = !forwards;
    } else if (variant == FIXED_ORDER) {
        move_site(&trial, draw->below(SITES));
        settle(chain, &trial, 1);
        trial = *chain;
        slither(&trial, draw->below(2));
        settle(chain, &trial, 1);
    } else if (variant == BUFFER) {
        /* It is reset after a collision, but not after the acceptance test has refused. */
        if (!stale)
            buffer = *chain;
        propose(&buffer);
        stale = !settle(chain, &buffer, 1) && is_valid(&buffer);
    } else {
        propose(&trial);
        while (variant == RETRY && !is_valid(&trial)) {
            trial = *chain;
            propose(&trial);
        }
        settle(chain, &trial, 1);
    }
}

int ergosaw_step_v2(int dim, int steps, int *sites, const struct ergosaw_draws *draws)
{
    struct chain chain;
    if (dim != 2 || steps != LAST)
        return 1;
    draw = draws;
    memcpy(&chain, sites, sizeof chain);
    step(&chain);
    memcpy(sites, &chain, sizeof chain);
    return 0;
}

/* ---- As a program, with a generator of its own: splitmix64 ---- */

static uint64_t seed;

static double uniform(void)
{
    uint64_t word = seed += 0x9e3779b97f4a7c15U;
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27)) * 0x94d049bb133111ebU;
    return (double)((word ^ (word >> 31)) >> 11) * 0x1p-53;
}

static int below(int n)
{
    return (int)(uniform() * n);
}

static int chance(double p)
{
    return uniform() < p;
}

static int fraction(int64_t numerator, int64_t denominator)
{
    return chance((double)numerator / (double)denominator);
}

static int pick(int n, const double *weights)
{
    for (;;) {
        int index = below(n);
        if (chance(weights[index] / weights[0])) /* the first is the greatest */
            return index;
    }
}

static int write_trajectory(long frames)
{
    struct chain chain;
    for (int i = 0; i < SITES; i++)
        chain.at[i] = (struct site){i, 0};
    for (; frames > 0; frames--) {
        char letters[SITES] = "";
        step(&chain);
        for (int i = 0; i < LAST; i++)
            for (int direction = 0; direction < 4; direction++)
                if (distance(beside(chain.at[i], direction), chain.at[i + 1]) == 0)
                    letters[i] = "EWNS"[direction];
        if (puts(letters) < 0)
            return 1;
    }
    return 0;
}

/* Every coordinate has one digit. Input and output are by hand, so that many seeds take little. */
static char *answer(const char *line, char *out)
{
    int numbers[2 * SITES];
    for (int i = 0; i < 2 * SITES; i++, line += 2) {
        bool negative = *line == '-';
        line += negative;
        numbers[i] = negative ? '0' - *line : *line - '0';
    }
    ergosaw_step_v2(2, LAST, numbers, draw);
    for (int i = 0; i < 2 * SITES; i++) {
        if (numbers[i] < 0)
            *out++ = '-';
        *out++ = (char)('0' + abs(numbers[i]));
        *out++ = i % 2 ? ' ' : ',';
    }
    out[-1] = '\n';
    return out;
}

static int answer_requests(void)
{
    static char in[1 << 16], out[1 << 17];
    size_t length = 0;
    for (ssize_t count; (count = read(STDIN_FILENO, in + length, sizeof in - length)) > 0;) {
        char *line = in, *last = in + length + count, *written = out;
        for (char *end; (end = memchr(line, '\n', (size_t)(last - line))); line = end + 1)
            written = answer(line, written);
        length = (size_t)(last - line);
        memmove(in, line, length);
        fwrite(out, 1, (size_t)(written - out), stdout);
        if (fflush(stdout))
            return 1;
    }
    return 0;
}

int main(int count, char **words)
{
    static const struct ergosaw_draws own = {below, chance, fraction, pick};
    const char *text = count > 2 ? words[2] : getenv("ERGOSAW_SEED");
    draw = &own;
    seed = text ? strtoull(text, NULL, 10) : 0;
    return count > 1 ? write_trajectory(strtol(words[1], NULL, 10)) : answer_requests();
}
