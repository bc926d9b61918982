#include "engine/core/class_summary.h"

#include <math.h>
#include <stdlib.h>

enum { WITNESSES_A_CHECK = 4096, ALLOCATION_BYTES = 24 };

int class_summary_init(struct class_summary *summary, struct context *context,
                       const struct space *space, size_t witness_limit)
{
    *summary = (struct class_summary){
        .walks = UNKNOWN, .bins = space_max_contacts(space) + 1, .witness_limit = witness_limit};
    summary->contacts = calloc((size_t)summary->bins, sizeof *summary->contacts);
    summary->outside_contacts = calloc((size_t)summary->bins, sizeof *summary->outside_contacts);
    if (summary->contacts && summary->outside_contacts &&
        walk_init(&summary->reference, space->steps) &&
        walk_init(&summary->one_way[0], space->steps) &&
        walk_init(&summary->one_way[1], space->steps))
        return ERGOSAW_OK;
    return context_no_memory(context);
}

void class_summary_free(struct class_summary *summary)
{
    for (size_t i = 0; i < summary->witness_count; i++)
        walk_free(&summary->witnesses[i].walk);
    free(summary->witnesses);
    free(summary->contacts);
    free(summary->outside_contacts);
    walk_free(&summary->reference);
    walk_free(&summary->one_way[0]);
    walk_free(&summary->one_way[1]);
    *summary = (struct class_summary){0};
}

static int compare_witnesses(const void *left, const void *right)
{
    const struct witness *a = left, *b = right;
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return walk_compare(&a->walk, &b->walk);
}

/* Sorts the witnesses and lets go of those beyond the limit. */
static void trim(struct class_summary *summary)
{
    if (summary->witness_count)
        qsort(summary->witnesses, summary->witness_count, sizeof *summary->witnesses,
              compare_witnesses);
    for (; summary->witness_count > summary->witness_limit; summary->witnesses_omitted++)
        walk_free(&summary->witnesses[--summary->witness_count].walk);
}

int class_summary_add(struct class_summary *summary, struct context *context,
                      const struct witness *found)
{
    summary->classes += found->copies;
    summary->outside += found->copies * found->size;
    summary->frozen += found->size == 1 && !found->leavable ? found->copies : 0;
    summary->leavable += found->leavable ? found->copies : 0;
    summary->largest = found->size > summary->largest ? found->size : summary->largest;

    /* After a trim, the witness at the limit is the worst that can still be kept. */
    size_t limit = summary->witness_limit;
    if (limit == 0 || (summary->witnesses_omitted &&
                       compare_witnesses(found, &summary->witnesses[limit - 1]) > 0)) {
        summary->witnesses_omitted++;
        return ERGOSAW_OK;
    }
    if (summary->witness_count % WITNESSES_A_CHECK == WITNESSES_A_CHECK - 1) {
        double each = 2 * sizeof *found + (double)found->walk.length + ALLOCATION_BYTES;
        int status = context_afford(context, "keeping a walk of each class",
                                    each * (double)summary->witness_count,
                                    "take a smaller N, or raise --memory");
        if (status)
            return status;
    }
    struct witness kept = *found;
    if (!array_reserve(&summary->witnesses, &summary->witness_capacity, summary->witness_count + 1,
                       sizeof kept) ||
        !walk_init(&kept.walk, found->walk.length))
        return context_no_memory(context);
    walk_copy(&kept.walk, &found->walk);
    summary->witnesses[summary->witness_count++] = kept;
    if (summary->witness_count / 2 > limit)
        trim(summary);
    return ERGOSAW_OK;
}

void class_summary_finish(struct class_summary *summary, const struct walk *least, int64_t size)
{
    trim(summary);
    summary->decided = true;
    if (!least) {
        summary->walks = 0;
        return;
    }
    walk_copy(&summary->reference, least);
    summary->classes++;
    summary->frozen += size == 1 && !summary->reference_leavable;
    summary->leavable += summary->reference_leavable;
}

void class_summary_set_totals(struct class_summary *summary, const int64_t *contacts)
{
    summary->walks = 0;
    for (int n = 0; n < summary->bins; n++)
        summary->walks += summary->contacts[n] = contacts[n];
    if (summary->walks - summary->outside > summary->largest)
        summary->largest = summary->walks - summary->outside;
}

int class_summary_max_contacts(const struct class_summary *summary)
{
    int n = summary->bins - 1;
    while (n >= 0 && !summary->contacts[n])
        n--;
    return n;
}

double class_summary_weight_outside(const struct class_summary *summary, double epsilon)
{
    /* Weights are taken relative to the heaviest n that occurs, so none exceeds 1. */
    int heaviest = class_summary_max_contacts(summary);
    for (int n = heaviest; epsilon < 0 && n >= 0; n--)
        heaviest = summary->contacts[n] ? n : heaviest;
    if (heaviest < 0)
        return NAN;
    double outside = 0, all = 0;
    for (int n = 0; n < summary->bins; n++) {
        if (!summary->contacts[n])
            continue;
        double weight = n == heaviest ? 1 : exp(epsilon * (n - heaviest));
        outside += weight * (double)summary->outside_contacts[n];
        all += weight * (double)summary->contacts[n];
    }
    return outside / all;
}
