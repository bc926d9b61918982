/* A copy of the user's code for each thread, for work in which the threads ask it independently. */
#ifndef MOVES_USER_THREAD_COPIES_H
#define MOVES_USER_THREAD_COPIES_H

#include "moves/set.h"

struct thread_copy {
    struct context context; /* silent, so that the thread may poll it */
    struct user_moves *moves;
    int status; /* with which the thread ended; it sets this */
};

/* Start with {0}. */
struct thread_copies {
    struct context *context; /* the task's */
    struct thread_copy *each;
    int count;
};

/* Borrows every copy that the moves have. Close them whatever this returns. */
int thread_copies_open(struct thread_copies *copies, struct context *context,
                       struct user_moves *moves);

/* Passes an interrupt, or the end of the time, on to the threads. Call it while they work. */
void thread_copies_pass_stop(struct thread_copies *copies);

/* Once the threads have ended with `status`: the status to report, explained in the task's context.
 * A fault of the user's code comes before any other. */
int thread_copies_conclude(struct thread_copies *copies, int status);

void thread_copies_close(struct thread_copies *copies);

#endif
