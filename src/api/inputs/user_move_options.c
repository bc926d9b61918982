#include "api/inputs/user_move_options.h"

#include "moves/user/user_moves.h"

#include <string.h>

static const double USUAL_TIMEOUT = 10, LEAST_TIMEOUT = 0.001;

bool user_moves_given(ergosaw_job *job)
{
    return job->moves || job_text(job, "moves-command") || job_text(job, "moves-plugin");
}

int user_moves_open(ergosaw_job *job, struct user_moves **moves)
{
    const char *command = job_text(job, "moves-command"), *plugin = job_text(job, "moves-plugin");
    struct user_code code = {plugin ? plugin : command, plugin != NULL, USUAL_TIMEOUT};
    *moves = NULL;
    int status = job_seconds(job, "moves-timeout", LEAST_TIMEOUT, &code.timeout);
    if (!status && job->moves && code.name)
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "both a callback and --moves-%s name your moves; remove one of them",
                            plugin ? "plugin" : "command");
    if (job->moves) {
        code =
            (struct user_code){.name = "callback", .function = job->moves, .data = job->moves_data};
        job->moves_used = true;
    }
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
