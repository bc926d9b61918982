/* What rank 0 and the other ranks say to each other. They wait by probing and sleeping, because
 * MPI's own waits spin, and would take a core from the work. */
#ifndef ENGINE_DISTRIBUTE_CLUSTER_PROTOCOL_H
#define ENGINE_DISTRIBUTE_CLUSTER_PROTOCOL_H

#include "base/mpi/mpi.h"
#include "engine/distribute/unit.h"

/* An energy, if there is one, goes just before the order that uses it. */
enum tag { TAG_ENERGY, TAG_BEGIN, TAG_BATCH, TAG_RESULTS, TAG_END, TAG_LEAVE };
enum { MAX_BATCH = 256, NAP_MICROSECONDS = 500 };

/* The longest message from rank 0 is an energy with the longest sequence. */
enum { MAX_MESSAGE_BYTES = sizeof(struct energy) + BOARD_MAX_STEPS + 2 };

/* Every rank runs the same program, so these travel as bytes. */
struct order {
    size_t kind;
    struct space space; /* its energy is the one that was sent */
    uint32_t moves;
    enum pruning pruning;
    int depth;
    int threads;     /* 0 for the rank's own part */
    uint64_t memory; /* likewise */
};

/* A reply is one of these for each unit, each followed by its record, or by a failure's message. */
struct unit_reply {
    size_t unit, length;
    int status;
    int64_t prefixes, minima, microseconds;
};

#endif
