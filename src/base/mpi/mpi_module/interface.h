/* What the library needs of MPI, in types that are the same for every MPI. module.c is built once
 * for each MPI that configure finds, as a shared object that exports `ergosaw_mpi_module`. */
#ifndef BASE_MPI_MPI_MODULE_INTERFACE_H
#define BASE_MPI_MPI_MODULE_INTERFACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MPI_MODULE_VERSION = 1, MPI_MODULE_ANY_TAG = -1 };

struct mpi_place {
    int rank, ranks, on_this_machine;
};

struct mpi_envelope {
    int rank, tag;
    size_t size;
};

/* An error within MPI ends the whole job, so these return none. */
struct mpi_module {
    int version;
    /* False if MPI, though started, does not allow threads beside the one that calls it. */
    bool (*start)(struct mpi_place *place);
    void (*finish)(void);
    /* Every rank calls it, and each learns whether all gave one value. */
    bool (*same_everywhere)(uint32_t value);
    /* The bytes of buffer that a message takes beyond its own. */
    size_t buffer_overhead;
    void (*attach_buffer)(void *buffer, size_t size);
    void (*send)(int rank, int tag, const void *bytes, size_t size);
    void (*send_buffered)(int rank, int tag, const void *bytes, size_t size);
    /* Whether a message with that tag has come. */
    bool (*probe)(int tag, struct mpi_envelope *envelope);
    void (*receive)(const struct mpi_envelope *envelope, void *bytes);
    void (*abort_job)(int status);
};

#endif
