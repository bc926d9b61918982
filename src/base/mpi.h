/* Messages between the ranks of an MPI job: the one place that knows MPI. */
#ifndef BASE_MPI_H
#define BASE_MPI_H

#include "base/text.h"

struct mpi_world;

struct mpi_place {
    int rank, ranks, on_this_machine;
};

/* Starts MPI if a launcher started this process, and leaves *world NULL if not. Rank 0 may have
 * `backlog` messages of up to `size` bytes on their way to each rank. */
int mpi_world_open(struct context *context, size_t backlog, size_t size, struct mpi_world **world,
                   struct mpi_place *place);
void mpi_world_close(struct mpi_world *world);

/* Never waits on rank 0; on the others, perhaps until the message is received. */
void mpi_world_send(struct mpi_world *world, int rank, int tag, const void *bytes, size_t size);

/* Takes the next message, if one has come. */
bool mpi_world_receive(struct mpi_world *world, struct text *message, int *rank, int *tag);

/* Whether a message with that tag has come. */
bool mpi_world_pending(struct mpi_world *world, int tag);

/* Ends every rank, undecided. That is also what an error within MPI does: a job that has lost a
 * message cannot go on. */
void mpi_world_abort(struct mpi_world *world);

#endif
