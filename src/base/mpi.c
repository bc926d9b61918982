/* MPI is loaded only under a launcher. Linking it would cost every other run its start-up time,
 * and its transports install signal handlers and memory hooks in whatever process loads them. */
#include "config.h"

#include "base/mpi.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

/* What the launchers of MPICH and Slurm put in the environment. */
static bool launched(void)
{
    const char *size = getenv("PMI_SIZE");
    return size ? strcmp(size, "1") != 0 : getenv("PMI_PORT") != NULL;
}

/* Open MPI's handles differ from MPICH's, so under its launcher the ranks cannot meet. */
static int refuse_other_launcher(struct context *context)
{
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    if (!size || strcmp(size, "1") == 0)
        return ERGOSAW_OK;
    return context_fail(context, ERGOSAW_EINPUT,
                        "this is Open MPI's mpiexec, under which every rank would do all the work; "
                        "start it with MPICH's, mpiexec.mpich");
}

#ifdef HAVE_MPI

#include <mpi.h>

/* clang-format off */
#define EACH_CALL(row) \
    row(Abort) row(Bsend) row(Buffer_attach) row(Comm_free) row(Comm_rank) row(Comm_size) \
    row(Comm_split_type) row(Finalize) row(Get_count) row(Init_thread) row(Iprobe) row(Recv) \
    row(Send)
/* clang-format on */

struct mpi_world {
#define MEMBER(name) __typeof__(MPI_##name) *name; // NOLINT(bugprone-macro-parentheses)
    EACH_CALL(MEMBER)
    int rank;
    void *buffer;
};

static bool find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

/* The names of libraries with MPICH's binary interface. It stays loaded for good. */
static bool load(struct mpi_world *world)
{
    static const char *const names[] = {MPI_LIBDIR "/libmpich.so.12", MPI_LIBDIR "/libmpi.so.12",
                                        "libmpich.so.12", "libmpi.so.12"};
    void *library = NULL;
    for (size_t i = 0; i < COUNT_OF(names) && !library; i++)
        library = dlopen(names[i], RTLD_NOW | RTLD_GLOBAL);
#define FIND(name) &&find(library, "MPI_" #name, &world->name)
    return library EACH_CALL(FIND);
}

int mpi_world_open(struct context *context, size_t backlog, size_t size, struct mpi_world **opened,
                   struct mpi_place *place)
{
    if (!launched())
        return refuse_other_launcher(context);
    struct mpi_world *world = calloc(1, sizeof *world);
    if (!world)
        return context_no_memory(context);
    if (!load(world)) {
        free(world);
        return context_fail(context, ERGOSAW_EINPUT,
                            "cannot load MPICH's library; install it, or set LD_LIBRARY_PATH");
    }
    int level;
    MPI_Comm machine;
    world->Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
    world->Comm_rank(MPI_COMM_WORLD, &world->rank);
    world->Comm_size(MPI_COMM_WORLD, &place->ranks);
    world->Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    world->Comm_size(machine, &place->on_this_machine);
    world->Comm_free(&machine);
    place->rank = world->rank;
    size_t room = (world->rank ? 1 : (size_t)place->ranks) * backlog * (size + MPI_BSEND_OVERHEAD);
    if (!(world->buffer = malloc(room)))
        mpi_world_abort(world);
    world->Buffer_attach(world->buffer, (int)room);
    *opened = world;
    return ERGOSAW_OK;
}

void mpi_world_close(struct mpi_world *world)
{
    world->Finalize();
    free(world->buffer);
    free(world);
}

void mpi_world_send(struct mpi_world *world, int rank, int tag, const void *bytes, size_t size)
{
    (world->rank ? world->Send : world->Bsend)(bytes, (int)size, MPI_BYTE, rank, tag,
                                               MPI_COMM_WORLD);
}

bool mpi_world_receive(struct mpi_world *world, struct text *message, int *rank, int *tag)
{
    int ready, size;
    MPI_Status about;
    world->Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &ready, &about);
    if (!ready)
        return false;
    world->Get_count(&about, MPI_BYTE, &size);
    if (!array_reserve(&message->bytes, &message->capacity, (size_t)size + 1, 1))
        mpi_world_abort(world);
    *rank = about.MPI_SOURCE;
    *tag = about.MPI_TAG;
    world->Recv(message->bytes, size, MPI_BYTE, *rank, *tag, MPI_COMM_WORLD, &about);
    message->length = (size_t)size;
    return true;
}

bool mpi_world_pending(struct mpi_world *world, int tag)
{
    int ready;
    MPI_Status about;
    world->Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &ready, &about);
    return ready;
}

void mpi_world_abort(struct mpi_world *world)
{
    world->Abort(MPI_COMM_WORLD, ERGOSAW_ELIMIT);
}

#else /* Without MPI no world is ever opened, so nothing after the first function is called. */

int mpi_world_open(struct context *context, size_t backlog, size_t size, struct mpi_world **world,
                   struct mpi_place *place)
{
    (void)backlog, (void)size, (void)world, (void)place;
    if (!launched())
        return refuse_other_launcher(context);
    return context_fail(context, ERGOSAW_EINPUT,
                        "this build has no MPI, so every rank would do all the work; configure it "
                        "--with-mpi, or use --shard without mpiexec");
}

void mpi_world_close(struct mpi_world *world)
{
    (void)world;
}

void mpi_world_send(struct mpi_world *world, int rank, int tag, const void *bytes, size_t size)
{
    (void)world, (void)rank, (void)tag, (void)bytes, (void)size;
}

bool mpi_world_receive(struct mpi_world *world, struct text *message, int *rank, int *tag)
{
    (void)world, (void)message, (void)rank, (void)tag;
    return false;
}

bool mpi_world_pending(struct mpi_world *world, int tag)
{
    (void)world, (void)tag;
    return false;
}

void mpi_world_abort(struct mpi_world *world)
{
    (void)world;
}

#endif
