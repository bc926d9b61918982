/* What one rank of an MPI job may use. */
#ifndef ENGINE_DISTRIBUTE_ALLOWANCE_H
#define ENGINE_DISTRIBUTE_ALLOWANCE_H

#include <stdint.h>

/* A rank's part of its machine, and the size of the job. */
struct allowance {
    int ranks, threads;
    uint64_t memory;
};

#endif
