/* The settings that name the user's own moves. */
#ifndef API_INPUTS_USER_MOVE_OPTIONS_H
#define API_INPUTS_USER_MOVE_OPTIONS_H

#include "api/job/task.h"
#include "moves/set.h"

/* Whether "moves-command" or "moves-plugin" is set, or the job has a callback for moves. */
bool user_moves_given(ergosaw_job *job);

/* Starts them. *moves is NULL if there are none, and on failure. */
int user_moves_open(ergosaw_job *job, struct user_moves **moves);

#endif
