/* Answers carry no number, so one line too many would lay every later answer to the wrong walk, and
 * the verdict would be wrong. Looking for unread output once nothing is outstanding is not enough,
 * because the true last answer may not have been written yet. So at that point an earlier walk is
 * sent again: if the lines are out of step, what comes back is not what came the first time. */
#include "moves/user/user_session.h"

#include "base/line_pipe.h"
#include "moves/user/plugin.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    SLOTS = 1024,
    WINDOW = SLOTS - 1, /* walks announced at most, which leaves a slot for one that was not */
    WINDOW_STEPS = 1 << 16,
    MANY = 64,
    SEND_BYTES = 4096,
    /* A walk that is asked about alone is repeated at first, and then now and again. */
    ALWAYS_REPEATED = 64,
    REPEAT_INTERVAL = 16,
    /* An answer may be this many times as long as its request: every pivot of six dimensions. */
    MAX_PROPOSALS = 1 << 19,
    MAX_ANSWER_BYTES = 1 << 28,
};

static const char STAGE[] = "waiting for your moves";
static const double LAST_CHANCE = 0.5; /* seconds */

struct question {
    struct walk walk;
    size_t capacity;
    int dim;
    uint64_t begin, end; /* of its line, among all the bytes sent */
};

struct user_session {
    struct context *context;
    struct user_code code;
    struct line_pipe line_pipe;
    struct question queue[SLOTS];
    size_t head, count, written; /* the first `written` have gone to the pipe */
    /* The walk to send again: the last that had proposals, or failing that the last of all. */
    struct question anchor;
    /* The anchor's answer stays where it was read, so the next goes to the other place. */
    struct answer places[2], repeated;
    int anchored, latest;
    uint64_t answers, unconfirmed;
    int failure;
};

static struct question *queued(struct user_session *session, size_t index)
{
    return &session->queue[(session->head + index) % SLOTS];
}

static void swap(struct question *a, struct question *b)
{
    struct question kept = *a;
    *a = *b;
    *b = kept;
}

/* Puts the user's code and the walk before the context's message. */
static int blame(struct user_session *session, const struct question *question)
{
    enum { NAME = 200, LETTERS = 300, SITES = 900 };
    struct text letters = {0}, sites = {0};
    walk_spell(&question->walk, &HYPERCUBIC_LATTICE, &letters);
    protocol_write_walk(&question->walk, question->dim, &sites);
    context_explain(session->context, "the %s '%.*s' failed on the walk %.*s%s (%.*s%s): %s",
                    session->code.plugin ? "plug-in" : "moves command", NAME, session->code.name,
                    LETTERS, text_string(&letters), letters.length > LETTERS ? "..." : "", SITES,
                    text_string(&sites), sites.length > SITES ? "..." : "",
                    session->context->message);
    text_free(&letters);
    text_free(&sites);
    return ERGOSAW_EINPUT;
}

static int refuse_surplus(struct user_session *session, const struct question *question)
{
    context_explain(session->context,
                    "by then it had written more lines than it was sent walks; answer each walk "
                    "with exactly one line, and send any other output to standard error");
    return blame(session, question);
}

/* A program that only forgot to flush gives up its answer when its input ends. */
static int explain_silence(struct user_session *session, bool begun)
{
    struct context *context = session->context;
    struct wait_limits patience = {STAGE, LAST_CHANCE, SEND_BYTES, false};
    struct received_line reply = {.arrival = ARRIVAL_TOO_LATE};
    subprocess_end_input(&session->line_pipe.process);
    int status = session->code.plugin
                     ? ERGOSAW_OK
                     : line_pipe_receive(&session->line_pipe, context, &patience, &reply);
    const char *remedy = "if it is slow and not hung, raise --moves-timeout";
    if (reply.arrival == ARRIVAL_LINE)
        remedy = "it answered once its input was closed, so flush the output after each line (or, "
                 "if it is just slow, raise --moves-timeout)";
    else if (begun && !session->code.plugin)
        remedy = "end each answer with a line feed, and flush it";
    else if (!session->code.plugin)
        remedy = "flush the output after each line, look for a hang, or raise --moves-timeout";
    return status ? status
                  : context_fail(context, ERGOSAW_EINPUT, "it gave no answer within %g s; %s",
                                 session->code.timeout, remedy);
}

/* Says why a reply is no answer, if it is none. */
static int judge(struct user_session *session, const struct received_line *reply)
{
    struct context *context = session->context;
    if (reply->arrival == ARRIVAL_TOO_LATE)
        return explain_silence(session, reply->length > 0);
    if (reply->arrival == ARRIVAL_TOO_LONG)
        return context_fail(context, ERGOSAW_EINPUT,
                            "it flooded its output, with %s and no end to the line; look for an "
                            "endless loop",
                            strings_format_bytes((double)reply->length).text);
    if (reply->arrival == ARRIVAL_END) {
        struct phrase fate;
        bool clean = subprocess_await(&session->line_pipe.process, &fate);
        return context_fail(context, ERGOSAW_EINPUT, "it %s %s; %s", fate.text,
                            reply->length ? "in the middle of a line" : "without answering",
                            clean ? "it must answer every walk, with a whole line"
                                  : "try it on its own to find the cause");
    }
    const char *complaint = session->code.plugin ? strstr(reply->line, PLUGIN_COMPLAINT) : NULL;
    return complaint ? context_fail(context, ERGOSAW_EINPUT, "%s", complaint + 1) : ERGOSAW_OK;
}

static void write_question(struct user_session *session, struct question *question)
{
    struct line_pipe *line_pipe = &session->line_pipe;
    question->begin = line_pipe->sent + line_pipe->unsent.length;
    protocol_write_walk(&question->walk, question->dim, &line_pipe->unsent);
    text_add_char(&line_pipe->unsent, '\n');
    question->end = line_pipe->sent + line_pipe->unsent.length;
}

static int receive(struct user_session *session, const struct question *question,
                   struct received_line *reply)
{
    double bytes = fmin((double)(question->end - question->begin) * MAX_PROPOSALS,
                        fmin(MAX_ANSWER_BYTES, (double)session->context->memory / 4));
    struct wait_limits patience = {STAGE, session->code.timeout, (size_t)bytes,
                                   session->written >= MANY};
    return line_pipe_receive(&session->line_pipe, session->context, &patience, reply);
}

static int understand(struct user_session *session, const struct question *question,
                      const struct received_line *reply, struct answer *answer)
{
    int status = judge(session, reply);
    if (!status)
        status = answer_read(answer, session->context, reply->line, reply->length, question->dim,
                             question->walk.length);
    if (!status && session->line_pipe.sent < question->end)
        return refuse_surplus(session, question);
    return status == ERGOSAW_EINPUT ? blame(session, question) : status;
}

static int take_answer(struct user_session *session)
{
    struct question *question = queued(session, 0);
    struct received_line reply;
    int status = receive(session, question, &reply);
    session->latest = !session->anchored;
    struct answer *answer = &session->places[session->latest];
    if (status || (status = understand(session, question, &reply, answer)))
        return status;
    if (answer->count || !session->unconfirmed || !session->places[session->anchored].count) {
        swap(&session->anchor, question);
        session->anchored = session->latest;
    }
    session->answers++;
    session->unconfirmed++;
    session->head++;
    session->count--;
    session->written--;
    return ERGOSAW_OK;
}

static int expect_silence(struct user_session *session)
{
    bool more;
    int status = line_pipe_peek(&session->line_pipe, session->context, &more);
    return !status && more ? refuse_surplus(session, &session->anchor) : status;
}

static int repeat_anchor(struct user_session *session)
{
    struct question *anchor = &session->anchor;
    struct received_line reply;
    struct phrase fate;
    write_question(session, anchor);
    int status = receive(session, anchor, &reply);
    /* A program that has ended well has no line left to write. */
    if (status || (reply.arrival == ARRIVAL_END && !reply.length &&
                   subprocess_await(&session->line_pipe.process, &fate)))
        return status;
    if ((status = understand(session, anchor, &reply, &session->repeated)))
        return status;
    if (answer_fingerprint(&session->repeated, anchor->walk.length) ==
        answer_fingerprint(&session->places[session->anchored], anchor->walk.length))
        return expect_silence(session);
    context_explain(session->context,
                    "asked again, it answered differently, so it writes more lines than it is sent "
                    "walks or it picks moves at random; answer each walk with exactly one line "
                    "that holds all its proposals");
    return blame(session, anchor);
}

/* With nothing outstanding, makes sure that the lines are in step. */
static int confirm(struct user_session *session)
{
    bool due = session->unconfirmed > 1 || !session->places[session->latest].count ||
               session->answers <= ALWAYS_REPEATED || session->answers % REPEAT_INTERVAL == 0;
    session->unconfirmed = 0;
    int status = expect_silence(session);
    return !status && due ? repeat_anchor(session) : status;
}

static int enqueue(struct user_session *session, const struct walk *walk)
{
    struct question *question = queued(session, session->count);
    if (!array_reserve(&question->walk.steps, &question->capacity, (size_t)walk->length + 1, 1))
        return context_no_memory(session->context);
    question->walk.length = walk->length;
    walk_copy(&question->walk, walk);
    session->count++;
    return ERGOSAW_OK;
}

int user_session_announce(struct user_session *session, const struct walk *walk, bool *taken)
{
    size_t count = session->count;
    *taken = count < WINDOW && count * (size_t)walk->length < WINDOW_STEPS;
    return session->failure || !*taken ? session->failure : enqueue(session, walk);
}

/* Finds a walk's place in the queue, adding it if need be, and drops the walks before it that have
 * not been written. */
static int find_place(struct user_session *session, const struct walk *walk, int dim, size_t *place)
{
    size_t found = 0, written = session->written;
    for (; found < session->count; found++) {
        const struct question *question = queued(session, found);
        if (question->walk.length == walk->length && walk_compare(&question->walk, walk) == 0 &&
            (found >= written || question->dim == dim))
            break;
    }
    int status = found == session->count ? enqueue(session, walk) : ERGOSAW_OK;
    *place = found < written ? found : written;
    for (size_t i = found; found > written && i < session->count; i++)
        swap(queued(session, i - found + written), queued(session, i));
    session->count -= found - *place;
    return status;
}

static int exchange(struct user_session *session, const struct walk *walk, int dim)
{
    size_t place = 0;
    bool idle = session->written == 0;
    int status = idle && session->answers ? expect_silence(session) : ERGOSAW_OK;
    if (!status)
        status = find_place(session, walk, dim, &place);
    for (; !status && session->written < session->count; session->written++) {
        queued(session, session->written)->dim = dim;
        write_question(session, queued(session, session->written));
    }
    if (!status &&
        (idle || (session->answers % MANY == 0 && session->line_pipe.unsent.length >= SEND_BYTES)))
        status = line_pipe_flush(&session->line_pipe, session->context);
    for (size_t i = 0; i <= place && !status; i++)
        status = take_answer(session);
    return status || session->count ? status : confirm(session);
}

int user_session_ask(struct user_session *session, const struct walk *walk, int dim,
                     const struct answer **answer)
{
    if (!session->failure && (session->failure = exchange(session, walk, dim)))
        subprocess_stop(&session->line_pipe.process);
    *answer = &session->places[session->latest];
    return session->failure;
}

static int run_shell(const void *command)
{
    execl("/bin/sh", "sh", "-c", (const char *)command, (char *)NULL);
    return 127; /* as a shell that cannot find its command */
}

static int await_plugin(struct user_session *session)
{
    struct context *context = session->context;
    struct wait_limits patience = {STAGE, session->code.timeout, MAX_ANSWER_BYTES, false};
    struct received_line reply;
    int status = line_pipe_receive(&session->line_pipe, context, &patience, &reply);
    if (!status && (status = judge(session, &reply)))
        context_explain(context, "cannot load the plug-in '%s': %s", session->code.name,
                        context->message);
    return status;
}

int user_session_open(struct context *context, const struct user_code *code,
                      struct user_session **session)
{
    struct user_session *made = *session = calloc(1, sizeof *made);
    if (!made)
        return context_no_memory(context);
    made->context = context;
    made->code = *code;
    made->places[0].takes_brief = made->places[1].takes_brief = code->plugin;
    made->repeated.takes_brief = code->plugin;
    made->failure = subprocess_start(&made->line_pipe.process, context,
                                     code->plugin ? plugin_serve : run_shell, code->name);
    if (!made->failure && code->plugin)
        made->failure = await_plugin(made);
    return made->failure;
}

void user_session_close(struct user_session *session)
{
    if (!session)
        return;
    /* A program that has done its work gets a moment to end by itself, and so to save its files. */
    if (!session->failure && !session->written) {
        struct phrase fate;
        subprocess_end_input(&session->line_pipe.process);
        subprocess_await(&session->line_pipe.process, &fate);
    }
    line_pipe_close(&session->line_pipe);
    for (size_t i = 0; i < SLOTS; i++)
        walk_free(&session->queue[i].walk);
    walk_free(&session->anchor.walk);
    answer_free(&session->places[0]);
    answer_free(&session->places[1]);
    answer_free(&session->repeated);
    free(session);
}
