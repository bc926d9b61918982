/* A closed component in a unit's record: START:WALK:SIZE:COPIES:CONTACTS and, with an energy, also
 * :LEVELS:START:WALK:LEVEL for the least of its walks at its highest level. */
#ifndef ENGINE_SEARCH_CLASS_RECORD_H
#define ENGINE_SEARCH_CLASS_RECORD_H

#include "engine/core/class_summary.h"
#include "engine/search/component_search.h"

struct recorded_class {
    struct witness witness;
    struct top_walk top;
};

/* Appends a closed component, whose least walk is given. */
void class_record_write(const struct component_search *component, const struct walk *least,
                        struct text *record);

/* Reads the next class, adds its walks to `tally`, and moves the cursor on. A record without
 * classes gives one of no copies. Returns false if it is malformed. */
bool class_record_read(const char **record, const struct space *space, struct recorded_class *found,
                       struct tally *tally);

#endif
