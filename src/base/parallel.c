#include "base/parallel.h"

#include <stdlib.h>
#include <time.h>

enum { STACK_BYTES = 2 << 20, WATCH_NANOSECONDS = 20000000 };

struct team {
    struct context *context;
    const struct parallel *work;
    atomic_size_t next, done;
    atomic_int status, joined;
    int running; /* guarded by lock */
    pthread_mutex_t lock;
    pthread_cond_t finished;
};

static void record(struct team *team, int status)
{
    int none = ERGOSAW_OK;
    if (status)
        atomic_compare_exchange_strong(&team->status, &none, status);
}

static void *serve(void *data)
{
    struct team *team = data;
    const struct parallel *work = team->work;
    locale_use_c();
    int thread = atomic_fetch_add(&team->joined, 1);
    while (!atomic_load(&team->status)) {
        size_t index = atomic_fetch_add(&team->next, 1);
        if (index >= work->count)
            break;
        int status = context_stopped(team->context);
        record(team, status ? status : work->run(work->data, thread, index));
        atomic_fetch_add(&team->done, 1);
    }
    pthread_mutex_lock(&team->lock);
    if (--team->running == 0)
        pthread_cond_signal(&team->finished);
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

/* Sleeps until the workers have finished, or for one interval. Returns whether they have. */
static bool await(struct team *team)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += WATCH_NANOSECONDS;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_mutex_lock(&team->lock);
    if (team->running)
        pthread_cond_timedwait(&team->finished, &team->lock, &until);
    bool finished = team->running == 0;
    pthread_mutex_unlock(&team->lock);
    return finished;
}

int parallel_run(struct context *context, const struct parallel *work)
{
    size_t wanted = work->count < (size_t)context->threads ? work->count : (size_t)context->threads;
    if (!wanted)
        return ERGOSAW_OK;
    pthread_t *threads = malloc(wanted * sizeof *threads);
    if (!threads)
        return context_no_memory(context);
    struct team team = {.context = context,
                        .work = work,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .finished = PTHREAD_COND_INITIALIZER};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);

    /* Fewer threads than wanted still finish the work. */
    size_t started = 0;
    pthread_mutex_lock(&team.lock);
    while (started < wanted && pthread_create(&threads[started], &attributes, serve, &team) == 0)
        started++;
    team.running = (int)started;
    pthread_mutex_unlock(&team.lock);
    if (!started)
        record(&team, context_no_memory(context));

    while (!await(&team)) {
        double fraction = (double)atomic_load(&team.done) / (double)work->count;
        if (work->watch)
            record(&team, work->watch(work->data, &fraction));
        /* The workers learn of a stop themselves; work that ends regardless is still good. */
        (void)context_poll(context, work->stage, fraction);
    }
    for (size_t i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    pthread_attr_destroy(&attributes);
    free(threads);
    return atomic_load(&team.status);
}
