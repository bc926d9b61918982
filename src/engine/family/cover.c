#include "engine/family/cover.h"

#include <stdlib.h>
#include <string.h>

static int compare_lengths(const struct family *a, const struct family *b)
{
    int difference = a->first.length - b->first.length;
    return difference ? difference : a->runs - b->runs;
}

bool cover_add(struct cover *cover, const struct family *family)
{
    size_t at = 0;
    while (at < cover->count && compare_lengths(&cover->families[at], family) < 0)
        at++;
    bool same = at < cover->count && compare_lengths(&cover->families[at], family) == 0;
    if (same && cover->families[at].size <= family->size)
        return true;
    struct family copy = *family;
    if (!array_reserve(&cover->families, &cover->capacity, cover->count + 1, sizeof copy) ||
        !family_member(family, 0, &copy.first))
        return false;
    struct family *place = &cover->families[at];
    if (same)
        family_free(place);
    else
        memmove(place + 1, place, (cover->count++ - at) * sizeof copy);
    *place = copy;
    return true;
}

/* How many families have each length. From `regular` on, that repeats with the period. */
struct coverage {
    int regular, period, end;
    int *count;
};

static int stride_of(const struct coverage *coverage, const struct family *family)
{
    return family->runs ? family->runs : coverage->end;
}

static void tally_family(struct coverage *coverage, const struct family *family, int amount)
{
    int stride = stride_of(coverage, family);
    for (int steps = family->first.length; steps < coverage->end; steps += stride)
        coverage->count[steps] += amount;
}

static bool covers(const struct coverage *coverage, int first, int every)
{
    for (int steps = first; steps < coverage->end; steps += every)
        if (!coverage->count[steps])
            return false;
    return true;
}

static void choose_claim(struct cover *cover, const struct coverage *coverage)
{
    for (int every = 1; every <= coverage->period; every++) {
        if (coverage->period % every)
            continue;
        for (int first = 1; first < coverage->regular + every; first++) {
            if (covers(coverage, first, every)) {
                cover->first = first;
                cover->every = every;
                return;
            }
        }
    }
}

static void drop_needless(struct cover *cover, struct coverage *coverage)
{
    for (size_t i = cover->count; i-- > 0;) {
        struct family *family = &cover->families[i];
        tally_family(coverage, family, -1);
        if (covers(coverage, family->first.length, stride_of(coverage, family))) {
            family_free(family);
            memmove(family, family + 1, (--cover->count - i) * sizeof *family);
        } else {
            tally_family(coverage, family, 1);
        }
    }
}

bool cover_settle(struct cover *cover)
{
    struct coverage coverage = {.period = 1};
    for (size_t i = 0; i < cover->count; i++) {
        const struct family *family = &cover->families[i];
        int earlier = coverage.period;
        while (family->runs && coverage.period % family->runs)
            coverage.period += earlier;
        coverage.regular = family->first.length + 1;
    }
    coverage.end = coverage.regular + coverage.period;
    if (!(coverage.count = calloc((size_t)coverage.end, sizeof *coverage.count)))
        return false;
    for (size_t i = 0; i < cover->count; i++)
        tally_family(&coverage, &cover->families[i], 1);
    choose_claim(cover, &coverage);
    drop_needless(cover, &coverage);
    free(coverage.count);
    return true;
}

void cover_free(struct cover *cover)
{
    for (size_t i = 0; i < cover->count; i++)
        family_free(&cover->families[i]);
    free(cover->families);
    *cover = (struct cover){0};
}
