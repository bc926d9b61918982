#include "engine/count/suffix_table.h"

#include "base/bits.h"
#include "base/system.h"

#include <stdlib.h>
#include <string.h>

/* Rows are whole blocks of vectors, each of which is summed in registers. */
enum { BLOCK = 4, COLLISION = 255, MAX_SUFFIX_STEPS = 8, MAX_WALK_STEPS = PACKED_SITE_BIAS - 8 };

int suffix_table_steps(const struct space *space, bool contacts)
{
    /* The longest whose rows stay in the processor's cache. */
    static const int longest[2][MAX_DIM + 1] = {{0, 0, 8, 5, 4, 4, 3}, {0, 0, 6, 4, 3, 3, 3}};
    int steps = longest[contacts][space->geometry.dim];
    steps = steps < space->steps / 3 ? steps : space->steps / 3;
    return space->ensemble == ENSEMBLE_RING || space->steps > MAX_WALK_STEPS || steps < 2 ? 0
                                                                                          : steps;
}

static size_t wall_row(int direction, int room)
{
    return 1 + (size_t)(direction * MAX_SUFFIX_STEPS + room);
}

static void mark(struct suffix_table *suffixes, size_t row, size_t column, int amount)
{
    uint8_t *bytes = (uint8_t *)(suffixes->rows + row * suffixes->width);
    if (suffixes->contacts)
        bytes[column] =
            (uint8_t)(bytes[column] + amount < COLLISION ? bytes[column] + amount : COLLISION);
    else if (amount == COLLISION)
        bytes[column / 8] |= (uint8_t)(1U << column % 8);
}

/* Fills the column of the suffix on the board. */
static void mark_suffix(struct suffix_table *suffixes, const struct board *board)
{
    size_t column = suffixes->columns;
    struct point site = {{0}};
    int32_t place = suffixes->centre;
    mark(suffixes, 0, column, board_contacts(board));
    for (int i = 0; i < suffixes->steps; i++) {
        int step = board->walk.steps[i];
        point_step(&site, step);
        place += suffixes->stride[step];
        mark(suffixes, suffixes->row_of[place], column, COLLISION);
        int outwards = direction_sign(step) * site.x[direction_axis(step)];
        if (outwards > 0)
            mark(suffixes, wall_row(step, outwards - 1), column, COLLISION);
        for (int direction = 0; suffixes->contacts && direction < board->directions; direction++)
            mark(suffixes, suffixes->row_of[place + suffixes->stride[direction]], column, 1);
    }
}

/* Counts the suffixes and, once there are rows, fills their columns. */
static void list_suffixes(struct suffix_table *suffixes, struct board *board)
{
    if (board->walk.length == suffixes->steps) {
        if (suffixes->rows)
            mark_suffix(suffixes, board);
        suffixes->columns++;
        return;
    }
    for (unsigned steps = board_exits(board, board->walk.length); steps; steps &= steps - 1) {
        board_push(board, __builtin_ctz(steps));
        list_suffixes(suffixes, board);
        board_pop(board);
    }
}

/* Gives a row to each place within `radius` along the axes from `axis` on. */
static void number_sites(struct suffix_table *suffixes, int axis, int radius, int32_t place,
                         size_t *rows)
{
    if (axis == suffixes->dim) {
        suffixes->row_of[place] = (uint16_t)(*rows)++;
        return;
    }
    for (int x = -radius; x <= radius; x++)
        number_sites(suffixes, axis + 1, radius - abs(x),
                     place + x * suffixes->stride[direction_along(axis, false)], rows);
}

bool suffix_table_init(struct suffix_table *suffixes, const struct space *space, bool contacts)
{
    int dim = space->geometry.dim, steps = suffix_table_steps(space, contacts);
    *suffixes = (struct suffix_table){.steps = steps,
                                      .contacts = contacts,
                                      .popcount = bits_have_instruction(),
                                      .dim = dim,
                                      .radius = steps + contacts};
    if (!steps)
        return true;
    struct space open = {.geometry.dim = dim, .steps = steps};
    int32_t places = 1;
    for (int axis = 0; axis < dim; axis++, places *= 2 * suffixes->radius + 1) {
        open.geometry.width[axis] = WIDTH_UNBOUNDED;
        suffixes->stride[direction_along(axis, false)] = places;
        suffixes->stride[direction_along(axis, true)] = -places;
    }
    suffixes->centre = places / 2;
    struct board board;
    if (!(suffixes->row_of = calloc((size_t)places, sizeof *suffixes->row_of)) ||
        !board_init(&board, &open))
        return false;
    size_t rows = wall_row(MAX_DIRECTIONS, 0), per_vector = contacts ? SIMD_LANES : 8 * SIMD_LANES;
    number_sites(suffixes, 0, suffixes->radius, suffixes->centre, &rows);
    list_suffixes(suffixes, &board);
    suffixes->width = (suffixes->columns / (BLOCK * per_vector) + 1) * BLOCK;
    suffixes->sum = system_private_new(suffixes->width, sizeof(simd_bytes));
    if ((suffixes->rows = system_private_new(rows * suffixes->width, sizeof(simd_bytes)))) {
        suffixes->columns = 0;
        list_suffixes(suffixes, &board);
        for (size_t spare = suffixes->columns; spare < suffixes->width * per_vector; spare++)
            mark(suffixes, 0, spare, COLLISION);
    }
    board_free(&board);
    return suffixes->rows && suffixes->sum;
}

void suffix_table_free(struct suffix_table *suffixes)
{
    free(suffixes->rows);
    free(suffixes->sum);
    free(suffixes->row_of);
}

/* Lists the rows that apply to a prefix, and returns how many. */
static int choose_rows(const struct suffix_table *suffixes, const struct board *board,
                       const simd_bytes **rows)
{
    const struct geometry *geometry = &board->space.geometry;
    packed_site site = PACKED_SITE_START;
    int32_t place = suffixes->centre;
    int count = 0;
    for (int i = board->walk.length - 1; i >= 0; i--) {
        int back = direction_opposite(board->walk.steps[i]);
        site = packed_site_step(site, back);
        place += suffixes->stride[back];
        bool near = packed_site_distance(site, PACKED_SITE_START) <= suffixes->radius;
        rows[count] = suffixes->rows + suffixes->row_of[near ? place : 0] * suffixes->width;
        count += near;
    }
    for (int axis = suffixes->dim - 1; axis >= 0 && geometry->width[axis] != WIDTH_UNBOUNDED;
         axis--) {
        struct point tip = {{0}};
        tip.x[axis] =
            board->walk.start.x[axis] + PACKED_SITE_BIAS - packed_site_coordinate(site, axis);
        for (int negative = 0; negative < 2; negative++) {
            int direction = direction_along(axis, negative),
                room = geometry_room(geometry, &tip, direction);
            if (room < suffixes->steps)
                rows[count++] = suffixes->rows + wall_row(direction, room) * suffixes->width;
        }
    }
    return count;
}

static int count_clear_bits(const struct suffix_table *suffixes, const simd_bytes **rows, int count)
{
    int blocked = 0;
    for (size_t i = 0; i < suffixes->width; i += BLOCK) {
        simd_bytes sum[BLOCK];
        uint64_t words[2 * BLOCK];
        memcpy(sum, suffixes->rows + i, sizeof sum);
        for (int row = 0; row < count; row++)
#pragma GCC unroll 8
            for (int k = 0; k < BLOCK; k++)
                sum[k] = simd_or(sum[k], rows[row][i + (size_t)k]);
        memcpy(words, sum, sizeof words);
#pragma GCC unroll 8
        for (int k = 0; k < 2 * BLOCK; k++)
            blocked += bits_count(words[k], suffixes->popcount);
    }
    return (int)suffixes->width * 8 * SIMD_LANES - blocked;
}

static int count_bytes(const struct suffix_table *suffixes, int value)
{
    simd_bytes found = simd_fill(0), wanted = simd_fill(value);
    for (size_t i = 0; i < suffixes->width; i += BLOCK)
#pragma GCC unroll 8
        for (int k = 0; k < BLOCK; k++)
            found = simd_count_equal(found, suffixes->sum[i + (size_t)k], wanted);
    return simd_total(found);
}

void suffix_table_count(const struct suffix_table *suffixes, const struct board *board,
                        int64_t weight, int64_t *tally)
{
    const simd_bytes *rows[MAX_WALK_STEPS + MAX_DIRECTIONS];
    int count = choose_rows(suffixes, board, rows);
    if (!suffixes->contacts) {
        *tally += weight * count_clear_bits(suffixes, rows, count);
        return;
    }
    for (size_t i = 0; i < suffixes->width; i += BLOCK) {
        simd_bytes sum[BLOCK];
        memcpy(sum, suffixes->rows + i, sizeof sum);
        for (int row = 0; row < count; row++)
#pragma GCC unroll 8
            for (int k = 0; k < BLOCK; k++)
                sum[k] = simd_add(sum[k], rows[row][i + (size_t)k]);
        memcpy(suffixes->sum + i, sum, sizeof sum);
    }
    int left = (int)suffixes->width * SIMD_LANES - count_bytes(suffixes, COLLISION);
    for (int contacts = 0; left > 0; contacts++) {
        int found = count_bytes(suffixes, contacts);
        tally[contacts] += weight * found;
        left -= found;
    }
}
