/* Looks for a proven family among the ways to grow the walks of a closed class. */
#ifndef ENGINE_FAMILY_FAMILY_SEARCH_H
#define ENGINE_FAMILY_FAMILY_SEARCH_H

#include "engine/explore/search_tree.h"
#include "engine/family/family.h"

/* The tree must be closed, and its model accepted by neck_check_model. Of the families that a fixed
 * amount of work finds, it gives one with the fewest growing runs, and then the shortest member 0.
 * Without any, `family` has no runs; that proves nothing. Free it whatever this returns. */
int family_search(struct search_tree *closed, struct family *family);

#endif
