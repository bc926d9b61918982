/* Finds the module for an MPI, in the build tree or under whichever prefix holds this code. */
#ifndef BASE_MPI_MPI_LOADER_H
#define BASE_MPI_MPI_LOADER_H

#include "base/mpi/mpi_launch.h"
#include "base/mpi/mpi_module/interface.h"

/* Loads, for good, the first of the launch's modules that is there. Bad input if none is. */
int mpi_loader_load(struct context *context, const struct mpi_launch *launch,
                    const struct mpi_module **module);

#endif
