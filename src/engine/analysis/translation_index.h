/* The free ensemble counts walks up to translation. On the infinite lattice, a class of it may fall
 * into several: as many as the index of the translations that its cycles of moves bring about. */
#ifndef ENGINE_ANALYSIS_TRANSLATION_INDEX_H
#define ENGINE_ANALYSIS_TRANSLATION_INDEX_H

#include "moves/set.h"

/* Finds that index, among the translations along the unbounded axes, for the class of a walk: 0 if
 * it is infinite. Any answer but 1 takes every walk that can be reached, stored. On failure *index
 * is left alone. */
int translation_index_find(struct context *context, const struct model *model,
                           const struct walk *reference, int64_t *index);

#endif
