#include "lattice/symmetry/stabilizer_chain.h"

#include <assert.h>
#include <stdlib.h>

static int number_of(const struct symmetry *symmetry, const struct point_op *op)
{
    const struct point_op *found =
        bsearch(op, symmetry->ops, (size_t)symmetry->order, sizeof *op, point_op_compare);
    assert(found);
    return (int)(found - symmetry->ops);
}

static struct point fold(const struct symmetry *symmetry, const struct point *start)
{
    struct point least = *start;
    if (!symmetry->start_varies)
        return least;
    for (int element = 1; element < symmetry->order; element++) {
        struct point image = group_map_start(symmetry, element, start);
        if (point_compare(&image, &least) < 0)
            least = image;
    }
    return least;
}

/* Lists the elements that take one first site to another, and returns how many. */
static int list_taking(const struct symmetry *symmetry, const struct point *from,
                       const struct point *to, uint16_t *elements)
{
    bool varies = symmetry->start_varies;
    int count = 0;
    for (int element = 0; element < symmetry->order; element++) {
        struct point image = varies ? group_map_start(symmetry, element, from) : *to;
        if (!varies || point_compare(&image, to) == 0)
            elements[count++] = (uint16_t)element;
    }
    return count;
}

/* Moves the elements that take a step to `image` to the front, and returns how many they are. */
static int keep_sending(const struct symmetry *symmetry, int step, int image, uint16_t *elements,
                        int count)
{
    int kept = 0;
    for (int i = 0; i < count; i++) {
        uint16_t element = elements[i];
        if (symmetry->ops[element].image[step] == image) {
            elements[i] = elements[kept];
            elements[kept++] = element;
        }
    }
    return kept;
}

static int least_image(const struct symmetry *symmetry, int step, const uint16_t *elements,
                       int count)
{
    int least = MAX_BONDS;
    for (int i = 0; i < count; i++) {
        int image = symmetry->ops[elements[i]].image[step];
        least = image < least ? image : least;
    }
    return least;
}

static int canonicalize(const struct symmetry *symmetry, struct walk *walk)
{
    uint16_t elements[MAX_GROUP_ORDER];
    struct point start = fold(symmetry, &walk->start);
    int count = list_taking(symmetry, &walk->start, &start, elements);
    if (!count)
        __builtin_unreachable();
    for (int i = 0; i < walk->length && count > 1; i++) {
        int step = walk->steps[i];
        count = keep_sending(symmetry, step, least_image(symmetry, step, elements, count), elements,
                             count);
    }
    const struct point_op *op = &symmetry->ops[elements[0]];
    walk->start = start;
    for (int i = 0; i < walk->length; i++)
        walk->steps[i] = op->image[walk->steps[i]];
    return symmetry->inverses[elements[0]];
}

/* Picks generators of a subgroup, each from outside what those before it generate. */
static int pick_generators(const struct symmetry *symmetry, const uint16_t *elements, int order,
                           int *generators)
{
    uint64_t reached[MAX_GROUP_ORDER / 64] = {1};
    uint16_t queue[MAX_GROUP_ORDER];
    int count = 0, size = 1;
    queue[0] = 0;
    for (int i = 0; i < order; i++) {
        if (reached[elements[i] / 64] >> elements[i] % 64 & 1)
            continue;
        assert(count < MAX_STABILIZER_GENERATORS);
        generators[count++] = elements[i];
        for (int next = 0; next < size; next++) {
            for (int k = 0; k < count; k++) {
                int product = group_compose(symmetry, queue[next], generators[k]);
                if (!(reached[product / 64] >> product % 64 & 1))
                    queue[size++] = (uint16_t)product;
                reached[product / 64] |= (uint64_t)1 << product % 64;
            }
        }
    }
    assert(size == order);
    return count;
}

static int stabilizer(const struct symmetry *symmetry, const struct walk *walk, int *generators,
                      int *order)
{
    uint16_t elements[MAX_GROUP_ORDER];
    int count = list_taking(symmetry, &walk->start, &walk->start, elements);
    for (int i = 0; i < walk->length && count > 1; i++)
        count = keep_sending(symmetry, walk->steps[i], walk->steps[i], elements, count);
    *order = count;
    return count == 1 ? 0 : pick_generators(symmetry, elements, count, generators);
}

const struct symmetry_method STABILIZER_CHAIN = {number_of, fold, canonicalize, stabilizer};

static struct prefix_orbit state_of(const struct symmetry *symmetry, const uint16_t *fixing,
                                    int count)
{
    assert(count > 0 && symmetry->order % count == 0);
    uint32_t steps = 0;
    for (int step = 0; step < space_directions(&symmetry->space); step++)
        steps |= (uint32_t)(least_image(symmetry, step, fixing, count) == step) << step;
    return (struct prefix_orbit){steps, (uint16_t)(symmetry->order / count), (uint16_t)count};
}

struct prefix_orbit stabilizer_chain_start(const struct symmetry *symmetry,
                                           const struct point *start, uint16_t *fixing)
{
    return state_of(symmetry, fixing, list_taking(symmetry, start, start, fixing));
}

struct prefix_orbit stabilizer_chain_narrow(const struct symmetry *symmetry,
                                            struct prefix_orbit here, int step, uint16_t *fixing)
{
    int count = keep_sending(symmetry, step, step, fixing, here.state);
    return count == here.state ? here : state_of(symmetry, fixing, count);
}
