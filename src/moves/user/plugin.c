#include "moves/user/plugin.h"

#include "moves/user/plugin_loader.h"
#include "moves/user/plugin_step.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, WRITE_BYTES = 1 << 14, FLOOD_BYTES = 1 << 16 };

/* Answers wait no longer than this to be written, unless the plug-in is still on one walk. */
static const double WRITE_SECONDS = 0.005;

struct plugin_server {
    const struct plugin_launch *launch;
    struct loaded_plugin plugin;
    int requests, answers;
    struct text received, unsent;
    double written_at;
    struct bond_table bonds;
    struct laid_walk given;
    struct proposal_writer writer;
    struct plugin_step step;
};

static double coarse_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Without its parent, or without memory, the server has nothing left to do. */
static void write_unsent(struct plugin_server *server)
{
    struct text *unsent = &server->unsent;
    if (unsent->broken)
        _exit(EXIT_FAILURE);
    for (size_t done = 0; done < unsent->length;) {
        ssize_t count = write(server->answers, unsent->bytes + done, unsent->length - done);
        if (count < 0 && errno != EINTR)
            _exit(EXIT_FAILURE);
        done += count > 0 ? (size_t)count : 0;
    }
    text_clear(unsent);
    server->written_at = coarse_clock();
}

static void propose(void *sink, const int *sites, double probability)
{
    struct plugin_server *server = sink;
    protocol_write_proposal(&server->writer, sites, (struct rational){.value = probability});
    /* A flood goes to the parent, which has the limit. */
    if (server->unsent.length > FLOOD_BYTES)
        write_unsent(server);
}

static void show_life(void *data)
{
    struct plugin_server *server = data;
    if (coarse_clock() - server->written_at < WRITE_SECONDS)
        return;
    text_printf(&server->unsent, "%c\n", MARK_BUSY);
    write_unsent(server);
}

static _Noreturn void give_up(void *data, char mark, const char *message)
{
    struct plugin_server *server = data;
    text_printf(&server->unsent, "%c%s\n", mark, message);
    write_unsent(server);
    _exit(EXIT_SUCCESS);
}

static bool read_walk(struct plugin_server *server, const char *line, const char *end)
{
    struct laid_walk *given = &server->given;
    int dim = server->bonds.geometry.dim;
    const char *blank = protocol_read_site(line + 1, dim, &given->walk.start);
    if (!blank || !laid_walk_reserve(given, (int)(end - blank - 1), dim))
        return false;
    for (int i = 0; i < given->walk.length; i++)
        given->walk.steps[i] = (uint8_t)(blank[i + 1] - FIRST_LETTER);
    laid_walk_fill(given, &server->bonds);
    return true;
}

static bool serve_line(struct plugin_server *server, const char *line, const char *end)
{
    if (*line == MARK_GEOMETRY) {
        struct geometry geometry;
        protocol_read_bytes(line + 1, sizeof geometry, &geometry);
        bond_table_init(&server->bonds, &geometry);
        return true;
    }
    if (!read_walk(server, line, end))
        return false;
    ++*server->launch->begun;
    server->writer = (struct proposal_writer){&server->bonds, &server->given, &server->unsent};
    int returned = 0;
    if (server->plugin.step)
        returned = plugin_step_answer(&server->step, &server->writer);
    else
        returned =
            server->plugin.lister->moves(server->bonds.geometry.dim, server->given.walk.length,
                                         server->given.sites, propose, server);
    if (returned)
        text_printf(&server->unsent, "%cit returned %d; return 0 unless the run should fail",
                    MARK_COMPLAINT, returned);
    text_add_char(&server->unsent, '\n');
    if (server->unsent.length >= WRITE_BYTES || coarse_clock() - server->written_at > WRITE_SECONDS)
        write_unsent(server);
    return true;
}

static bool serve_requests(struct plugin_server *server)
{
    struct text *received = &server->received;
    for (;;) {
        char block[READ_BYTES];
        ssize_t count = read(server->requests, block, sizeof block);
        if (count < 0 && errno == EINTR)
            continue;
        if (count <= 0)
            return count == 0;
        text_add_bytes(received, block, (size_t)count);
        if (received->broken)
            return false;
        const char *line = received->bytes;
        for (const char *end; (end = strchr(line, '\n')); line = end + 1)
            if (!serve_line(server, line, end))
                return false;
        received->length -= (size_t)(line - received->bytes);
        memmove(received->bytes, line, received->length + 1);
        write_unsent(server);
    }
}

/* What the plug-in prints goes to standard error, without what the parent had yet to print, and it
 * finds nothing to read. */
static void take_streams(struct plugin_server *server)
{
    server->requests = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    server->answers = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    __fpurge(stdout);
    setvbuf(stdout, NULL, _IONBF, 0);
    setenv("GFORTRAN_UNBUFFERED_PRECONNECTED", "y", 0);
    if (dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
        close(STDOUT_FILENO);
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (nothing >= 0) {
        dup2(nothing, STDIN_FILENO);
        close(nothing);
    }
}

int plugin_serve(const void *launch)
{
    struct plugin_server server = {.launch = launch};
    const struct user_code *code = server.launch->code;
    struct text complaint = {0};
    take_streams(&server);
    server.plugin = plugin_load(code->name, code->prefers_step, &complaint);
    if (!server.plugin.lister && !server.plugin.step)
        give_up(&server, MARK_COMPLAINT, text_string(&complaint));
    text_printf(&server.unsent, "%s\n", server.plugin.step ? GREETING_STEP : GREETING_MOVES);
    write_unsent(&server);

    struct step_host host = {show_life, give_up, &server};
    plugin_step_init(&server.step, server.plugin.step, code, server.launch->copy, &host);
    bool served = serve_requests(&server);
    plugin_step_free(&server.step);
    laid_walk_free(&server.given);
    text_free(&server.received);
    text_free(&server.unsent);
    return served ? EXIT_SUCCESS : EXIT_FAILURE;
}
