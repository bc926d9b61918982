#include "api/inputs/user_move_options.h"

#include "api/job/settings.h"
#include "moves/user/user_moves.h"

#include <math.h>
#include <string.h>

const char *const regression_settings[] = {
    "moves-command", "moves-plugin", "moves-timeout", "lift", "table", "against", NULL};

static const double USUAL_TIMEOUT = 10, LEAST_TIMEOUT = 0.001;

bool user_moves_given(const ergosaw_job *job)
{
    return job_text(job, "moves-command") || job_text(job, "moves-plugin");
}

int user_moves_open(ergosaw_job *job, struct user_moves **moves)
{
    const char *command = job_text(job, "moves-command"), *plugin = job_text(job, "moves-plugin");
    struct user_code code = {plugin ? plugin : command, plugin != NULL, USUAL_TIMEOUT};
    *moves = NULL;
    int status = job_number(job, "moves-timeout", LEAST_TIMEOUT, INFINITY, &code.timeout);
    if (status || !code.name)
        return status;
    if (command && plugin)
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--moves-command and --moves-plugin both name your moves; give one of "
                            "them");
    if (!code.name[strspn(code.name, " \t\n")])
        return context_fail(&job->context, ERGOSAW_EINPUT, "%s",
                            plugin ? "--moves-plugin is empty; give a file like moves.so"
                                   : "--moves-command is empty; give one like 'python3 moves.py'");
    return user_moves_start(&job->context, &code, moves);
}
