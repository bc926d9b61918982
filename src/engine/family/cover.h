/* Proven families and single trapped walks of one model, and the lengths that they cover. */
#ifndef ENGINE_FAMILY_COVER_H
#define ENGINE_FAMILY_COVER_H

#include "engine/family/family.h"

/* Start with {0}. */
struct cover {
    struct family *families; /* by rising length of member 0 */
    size_t count, capacity;
    int first, every; /* the claim: first, first + every, ...; both 0 while there is none */
};

/* Adds a copy, unless one with the same lengths is there that is no larger. These two return false
 * when memory runs out. */
bool cover_add(struct cover *cover, const struct family *family);

/* Makes the claim with the least `every`, and then the least `first`. Drops each family whose
 * lengths the others have. */
bool cover_settle(struct cover *cover);

void cover_free(struct cover *cover);

#endif
