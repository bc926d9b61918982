/* The exchange with the process of the user's moves: requests go ahead in order, and each answer is
 * matched to its walk. Every failure's message names the walk. */
#ifndef MOVES_USER_USER_SESSION_H
#define MOVES_USER_USER_SESSION_H

#include "moves/user/protocol.h"

struct user_session;

struct user_code {
    const char *name; /* a shell command or a path; it must outlive the session */
    bool plugin;
    double timeout;             /* seconds for one answer */
    ergosaw_moves_fn *function; /* if not NULL, this is called, and there is no process */
    void *data;
};

/* Starts the process. Close the session whatever this returns. */
int user_session_open(struct context *context, const struct user_code *code,
                      struct user_session **session);
void user_session_close(struct user_session *session);

/* Queues a walk that will be asked about next but for those queued before. `taken` is false while
 * enough are waiting. */
int user_session_announce(struct user_session *session, const struct walk *walk, bool *taken);

/* Gets the answer about a walk, valid until the next one. The walks announced before it, or all of
 * them if it was not announced, are abandoned. After a failure the process is gone. */
int user_session_ask(struct user_session *session, const struct walk *walk, int dim,
                     const struct answer **answer);

#endif
