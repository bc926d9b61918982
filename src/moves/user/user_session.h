/* The exchange with the user's code, in however many copies it runs: requests go ahead in order,
 * and each answer is matched to its walk. Every failure's message names the walk. */
#ifndef MOVES_USER_USER_SESSION_H
#define MOVES_USER_USER_SESSION_H

#include "moves/user/answer.h"
#include "moves/user/user_code.h"

struct user_session;

/* Starts the processes. Close the session whatever this returns. */
int user_session_open(struct context *context, const struct user_code *code,
                      struct user_session **session);
void user_session_close(struct user_session *session);

int user_session_copies(const struct user_session *session);

/* Opens a session that uses one copy of another's, with a context of its own. The lender abandons
 * the walks that it has announced, and must not be asked until the borrower is closed. Close that
 * whatever this returns. */
int user_session_borrow(struct user_session *lender, int copy, struct context *context,
                        struct user_session **session);

/* Whether the answers are outcomes of a whole step, and not proposals. */
bool user_session_makes_steps(const struct user_session *session);

/* Queues a walk that will be asked about next but for those queued before. `taken` is false while
 * enough are waiting. */
int user_session_announce(struct user_session *session, const struct walk *walk, bool *taken);

/* Gets the answer about a walk of a space, valid until the next one. The walks announced before it,
 * or all of them if it was not announced, are abandoned. When that leaves none waiting, the answers
 * so far are checked by repeating walks. After a failure the processes are gone. */
int user_session_ask(struct user_session *session, const struct space *space,
                     const struct walk *walk, const struct answer **answer);

/* Fails the session for what is wrong with the last answer, which the context's message says. */
int user_session_blame(struct user_session *session);

/* If the failure was that the branches of a step cannot be followed, the reason; else NULL. */
const char *user_session_obstacle(const struct user_session *session);

/* Sampled steps cannot be checked by repeating them. This ends their session, once every answer has
 * been asked for, and makes sure that none was laid to the wrong walk. */
int user_session_finish(struct user_session *session);

#endif
