/* Any rank but 0. */
#ifndef ENGINE_DISTRIBUTE_CLUSTER_SERVER_H
#define ENGINE_DISTRIBUTE_CLUSTER_SERVER_H

#include "base/mpi/mpi.h"
#include "engine/distribute/allowance.h"
#include "engine/distribute/unit.h"

/* Works for rank 0 until it leaves. */
void cluster_serve(struct context *context, struct mpi_world *world,
                   const struct unit_kind *const *kinds, struct allowance allowance);

#endif
