/* From a proposal to the walk of the space that it would be. */
#ifndef MOVES_USER_OUTCOME_H
#define MOVES_USER_OUTCOME_H

#include "moves/user/answer.h"

/* The first site of a proposal from a walk that starts at `from`, normalized. Returns false if the
 * ensemble keeps the first site and the proposal does not. A step may carry a ring along open axes,
 * though, because no ensemble of rings has a free root. */
bool outcome_start(const struct space *space, const struct point *from,
                   const struct proposed_walk *proposal, bool is_step, struct point *start);

/* Says, as the context's message, that a step moved the first site, and what to do about it. */
void outcome_explain_moved_start(const struct space *space, struct context *context);

/* Why a chain is no walk of the space: "meets itself at site 5". */
struct phrase outcome_fault(const struct space *space, const struct walk *chain);

#endif
