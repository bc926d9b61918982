/* The settings that name the user's own moves or step. */
#ifndef API_INPUTS_USER_MOVE_OPTIONS_H
#define API_INPUTS_USER_MOVE_OPTIONS_H

#include "api/job/task.h"
#include "moves/set.h"
#include "moves/user/user_code.h"

/* Whether "moves-command", "moves-plugin" or "python" is set, or the job has a callback for moves.
 */
bool user_moves_given(ergosaw_job *job);

/* Reads which code is named, "step-command" included, with its timeout and its number of copies.
 * The name is NULL if there is none. */
int user_code_read(ergosaw_job *job, struct user_code *code);

/* Starts it as moves. *moves is NULL if there are none, and on failure. */
int user_moves_open(ergosaw_job *job, struct user_moves **moves);

#endif
