/* Counts of walks by their contacts and by their level. */
#ifndef ENGINE_CORE_TALLY_H
#define ENGINE_CORE_TALLY_H

#include "base/u64_map.h"
#include "lattice/board.h"

/* Levels may be negative and far apart, so they are kept in a map. With the plain energy the level
 * is the contacts, and the map stays empty. Running out of memory is remembered in `broken`. */
struct tally {
    int bins;
    int64_t *contacts;
    const struct energy *energy;
    struct u64_map levels;
    bool broken;
};

/* Returns false when memory runs out. Freeing a zeroed or failed one is harmless. */
bool tally_init(struct tally *tally, const struct space *space);
void tally_free(struct tally *tally);
void tally_clear(struct tally *tally);

/* Adds walks to a level of an energy that is not the plain one. False if the count overflows. */
bool tally_add_level(struct tally *tally, int64_t level, int64_t walks);

/* Adds so many walks like the one on the board, and returns their level. */
int64_t tally_add_walk(struct tally *tally, const struct board *board, int64_t walks);

/* Adds another tally, divided by a number that divides each of its counts; a negative one
 * subtracts. */
void tally_add(struct tally *tally, const struct tally *other, int64_t divisor);

int64_t tally_total(const struct tally *tally);
int64_t tally_at_level(const struct tally *tally, int64_t level);

/* Finds the least level from *level up that has walks. Start from INT64_MIN. */
bool tally_next_level(const struct tally *tally, int64_t *level, int64_t *walks);

/* The highest level that has walks; false if none has. */
bool tally_top_level(const struct tally *tally, int64_t *top);

/* The share of `part` in the weight of `all`, for any epsilon up to the infinities. NaN if there are
 * no walks. */
double tally_weight_share(const struct tally *part, const struct tally *all, double epsilon);

#endif
