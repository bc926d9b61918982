/* The user's code proposes, and this file disposes: a proposal that is no walk of the space is a
 * rejected move, as it would be in a simulation. Each is tried on a board of its own, from the step
 * at which it leaves the one before. */
#include "moves/user/user_moves.h"

#include "moves/user/callback.h"

#include <stdlib.h>
#include <string.h>

struct user {
    struct user_moves moves;
    struct context *context;
    struct user_session *session; /* or NULL for a callback */
    struct callback callback;
    struct board trial;
    bool noted_start;
    char name[];
};

/* Whether a chain, whose start is normalized, is a walk of the trial board's space. */
static bool fits(struct board *trial, const struct walk *chain)
{
    struct walk prefix = *chain;
    prefix.length = 0;
    if (point_compare(&chain->start, &trial->walk.start) == 0)
        while (prefix.length < trial->walk.length &&
               chain->steps[prefix.length] == trial->walk.steps[prefix.length])
            prefix.length++;
    else if (!geometry_contains(&trial->space.geometry, &chain->start))
        return false;
    board_load(trial, &prefix);
    for (int i = prefix.length; i < chain->length; i++) {
        if (board_look(trial, i, chain->steps[i]) != (i + 1 == trial->closing ? 0 : BOARD_EMPTY))
            return false;
        board_push(trial, chain->steps[i]);
    }
    return true;
}

static int offer(struct user *user, const struct board *board, struct sink *sink,
                 const struct proposed_walk *proposal, uint8_t *steps)
{
    const struct space *space = &board->space;
    struct walk chain = {space->steps, proposal->start, steps};
    bool moved = point_compare(&chain.start, &board->walk.start) != 0;
    if (moved && space->ensemble == ENSEMBLE_FIXED && !user->noted_start) {
        context_note(user->context, "proposals that move the first site are rejected on the "
                                    "fixed ensemble; --ensemble free would take them");
        user->noted_start = true;
    }
    space_normalize(space, &chain.start);
    bool never = proposal->weighted && proposal->probability.value == 0;
    if (never || (moved && space->ensemble != ENSEMBLE_FREE) || !fits(&user->trial, &chain))
        return 0;
    struct point shift;
    for (int axis = 0; axis < MAX_DIM; axis++)
        shift.x[axis] = proposal->start.x[axis] - board->walk.start.x[axis];
    struct edit edit = {.name = "user",
                        .splices = 1,
                        .splice = {{0, chain.length, chain.length, steps}},
                        .shift = moved ? &shift : NULL,
                        .probability = proposal->weighted ? &proposal->probability : NULL};
    return sink->take(sink, board, &edit);
}

static int generate(struct user_moves *moves, const struct board *board, struct sink *sink)
{
    struct user *user = (struct user *)moves;
    const struct space *space = &board->space;
    if (!geometry_is_plain(&space->geometry))
        return context_fail(user->context, ERGOSAW_EINPUT,
                            "your own moves need the hypercubic lattice");
    if (memcmp(&user->trial.space, space, sizeof *space) != 0) {
        board_free(&user->trial);
        if (!board_init(&user->trial, space))
            return context_no_memory(user->context);
    }
    const struct answer *answer;
    int dim = space->geometry.dim;
    int status = user->session ? user_session_ask(user->session, &board->walk, dim, &answer)
                               : callback_ask(&user->callback, &board->walk, dim, &answer);
    for (size_t i = 0; !status && i < answer->count; i++)
        status = offer(user, board, sink, &answer->proposals[i],
                       answer->steps + i * (size_t)space->steps);
    return status;
}

static int announce(struct user_moves *moves, const struct walk *walk)
{
    struct user_session *session = ((struct user *)moves)->session;
    bool taken = false;
    int status = session ? user_session_announce(session, walk, &taken) : ERGOSAW_OK;
    return status || taken ? status : VISIT_DONE;
}

static void close_moves(struct user_moves *moves)
{
    struct user *user = (struct user *)moves;
    user_session_close(user->session);
    callback_free(&user->callback);
    board_free(&user->trial);
    free(user);
}

int user_moves_start(struct context *context, const struct user_code *code,
                     struct user_moves **moves)
{
    size_t size = strlen(code->name) + 1;
    struct user *user = calloc(1, sizeof *user + size);
    *moves = NULL;
    if (!user)
        return context_no_memory(context);
    struct user_code kept = *code;
    kept.name = memcpy(user->name, code->name, size);
    user->moves = (struct user_moves){kept.name, generate, announce, close_moves};
    user->context = context;
    user->callback = (struct callback){context, code->function, code->data};
    int status = code->function ? ERGOSAW_OK : user_session_open(context, &kept, &user->session);
    if (status)
        close_moves(&user->moves);
    else
        *moves = &user->moves;
    return status;
}
