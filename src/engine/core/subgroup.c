#include "engine/core/subgroup.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static size_t member_bytes(const struct subgroups *store)
{
    return ((size_t)store->symmetry->order / 64 + 1) * sizeof(uint64_t);
}

/* Generates the subgroup of the generators of `group`, if any, and one more. */
static struct subgroup *generate(struct subgroups *store, const struct subgroup *group, int element)
{
    struct subgroup *made = calloc(1, sizeof *made + member_bytes(store));
    if (!made)
        return NULL;
    if (group) {
        *made = *group;
        made->generators[made->generator_count++] = element;
    }
    made->members[0] = 1;
    made->order = 1;
    store->queue[0] = 0;
    for (int next = 0; next < made->order; next++) {
        for (int k = 0; k < made->generator_count; k++) {
            int product =
                symmetry_product(store->symmetry, store->queue[next], made->generators[k]);
            if (!subgroup_has(made, product)) {
                made->members[product / 64] |= (uint64_t)1 << product % 64;
                store->queue[made->order++] = (uint16_t)product;
            }
        }
    }
    assert(store->symmetry->order % made->order == 0); /* Lagrange */
    return made;
}

bool subgroups_init(struct subgroups *store, const struct symmetry *symmetry)
{
    *store = (struct subgroups){.symmetry = symmetry,
                                .queue = calloc((size_t)symmetry->order, sizeof *store->queue),
                                .lock = PTHREAD_MUTEX_INITIALIZER};
    store->trivial = store->queue ? generate(store, NULL, 0) : NULL;
    return store->trivial != NULL;
}

void subgroups_free(struct subgroups *store)
{
    while (store->trivial) {
        struct subgroup *next = store->trivial->next;
        free(store->trivial);
        store->trivial = next;
    }
    u64_map_free(&store->joins);
    free(store->queue);
    store->queue = NULL;
}

/* Returns the stored subgroup that equals `made`, storing it if there is none. */
static struct subgroup *intern(struct subgroups *store, struct subgroup *made)
{
    struct subgroup **place = &store->trivial;
    for (; made && *place; place = &(*place)->next) {
        if ((*place)->order == made->order &&
            memcmp((*place)->members, made->members, member_bytes(store)) == 0) {
            free(made);
            return *place;
        }
    }
    if (made) {
        made->next = NULL;
        *place = made;
    }
    return made;
}

const struct subgroup *subgroups_join(struct subgroups *store, const struct subgroup *group,
                                      int element)
{
    if (!group || subgroup_has(group, element))
        return group;
    struct subgroup *joined = NULL;
    pthread_mutex_lock(&store->lock);
    /* Addresses have at most 52 bits, of which alignment clears the last four. */
    uint64_t *slot = u64_map_insert(&store->joins, (uintptr_t)group << 12 | (uint64_t)element);
    if (slot) {
        if (!*slot)
            *slot = (uintptr_t)intern(store, generate(store, group, element));
        memcpy(&joined, slot, sizeof *slot);
    }
    pthread_mutex_unlock(&store->lock);
    return joined;
}

int subgroup_stabilizer(const struct symmetry *symmetry, const struct walk *walk, int label,
                        int *generators, int *orbit)
{
    int order, count = symmetry_stabilizer(symmetry, walk, generators, &order);
    for (int k = 0; k < count; k++)
        generators[k] = subgroup_cycle(symmetry, label, generators[k], label);
    assert(symmetry->order % order == 0);
    *orbit = symmetry->order / order;
    return count;
}

void subgroup_least_outside(const struct symmetry *symmetry, const struct subgroup *group,
                            const struct walk *walk, int label, struct walk *image,
                            struct walk *least, bool *found)
{
    for (int element = 0; element < symmetry->order; element++) {
        if (subgroup_has(group, subgroup_cycle(symmetry, element, 0, label)))
            continue;
        symmetry_apply(symmetry, element, walk, image);
        if (!*found || walk_compare(image, least) < 0)
            walk_copy(least, image);
        *found = true;
    }
}
