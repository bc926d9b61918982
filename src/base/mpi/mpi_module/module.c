/* The one file that includes mpi.h. */
#include "base/mpi/mpi_module/interface.h"

#include <mpi.h>

static bool start(struct mpi_place *place)
{
    int level;
    MPI_Comm machine;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &place->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &place->ranks);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &place->on_this_machine);
    MPI_Comm_free(&machine);
    return level >= MPI_THREAD_FUNNELED;
}

static void finish(void)
{
    MPI_Finalize();
}

static bool same_everywhere(uint32_t value)
{
    /* The greatest of the negated values gives the least. */
    int64_t own[] = {value, -(int64_t)value}, greatest[2];
    MPI_Allreduce(own, greatest, 2, MPI_INT64_T, MPI_MAX, MPI_COMM_WORLD);
    return greatest[0] == -greatest[1];
}

static void attach_buffer(void *buffer, size_t size)
{
    MPI_Buffer_attach(buffer, (int)size);
}

static void send_standard(int rank, int tag, const void *bytes, size_t size)
{
    MPI_Send(bytes, (int)size, MPI_BYTE, rank, tag, MPI_COMM_WORLD);
}

static void send_buffered(int rank, int tag, const void *bytes, size_t size)
{
    MPI_Bsend(bytes, (int)size, MPI_BYTE, rank, tag, MPI_COMM_WORLD);
}

static bool probe(int tag, struct mpi_envelope *envelope)
{
    int ready, size;
    MPI_Status about;
    MPI_Iprobe(MPI_ANY_SOURCE, tag == MPI_MODULE_ANY_TAG ? MPI_ANY_TAG : tag, MPI_COMM_WORLD,
               &ready, &about);
    if (!ready)
        return false;
    MPI_Get_count(&about, MPI_BYTE, &size);
    *envelope = (struct mpi_envelope){about.MPI_SOURCE, about.MPI_TAG, (size_t)size};
    return true;
}

static void receive(const struct mpi_envelope *envelope, void *bytes)
{
    MPI_Status about;
    MPI_Recv(bytes, (int)envelope->size, MPI_BYTE, envelope->rank, envelope->tag, MPI_COMM_WORLD,
             &about);
}

static void abort_job(int status)
{
    MPI_Abort(MPI_COMM_WORLD, status);
}

__attribute__((visibility("default"))) const struct mpi_module ergosaw_mpi_module = {
    .version = MPI_MODULE_VERSION,
    .start = start,
    .finish = finish,
    .same_everywhere = same_everywhere,
    .buffer_overhead = MPI_BSEND_OVERHEAD,
    .attach_buffer = attach_buffer,
    .send = send_standard,
    .send_buffered = send_buffered,
    .probe = probe,
    .receive = receive,
    .abort_job = abort_job,
};
