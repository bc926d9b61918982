/* Statuses that pass between the functions of the library, and never out of it. They are negative,
 * so none is an ergosaw_status. */
#ifndef BASE_STATUS_H
#define BASE_STATUS_H

enum {
    VISIT_DONE = -1,   /* a callback has seen enough; its caller stops, without failure */
    VISIT_PAUSED = -2, /* the same, where VISIT_DONE is taken to mean that a goal was reached */
    SHARD_DONE = -3,   /* a shard has done its share of the units, so there is no total yet */
    ONE_WAY_ARC = -4,  /* an engine that needs reversible moves has found that these are not */
};

#endif
