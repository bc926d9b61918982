/* The rows of the table that bear on a model: those of its space, or of a turned or mirrored copy.
 * A failure holds for fewer moves too, and ergodicity for more. */
#ifndef ENGINE_KNOWN_VERDICTS_H
#define ENGINE_KNOWN_VERDICTS_H

#include "moves/set.h"

enum recorded_verdict { RECORDED_NOTHING, RECORDED_ERGODIC, RECORDED_FAILING };

/* No row says anything new past this length. */
enum { VERDICTS_LONGEST = 500 };

struct verdicts {
    enum recorded_verdict own;                      /* at the model's length */
    enum recorded_verdict at[VERDICTS_LONGEST + 1]; /* at each length */
};

void verdicts_look_up(const struct model *model, struct verdicts *verdicts);

#endif
