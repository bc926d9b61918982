#include "moves/user/plugin.h"

#include "moves/user/protocol.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct plugin_server {
    FILE *requests;
    int answers;
    struct text line;
    int dim, sites;
    int *coordinates;
    size_t capacity;
};

static bool write_line(struct plugin_server *server)
{
    struct text *line = &server->line;
    for (size_t done = 0; done < line->length && !line->broken;) {
        ssize_t count = write(server->answers, line->bytes + done, line->length - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    text_clear(line);
    return !line->broken;
}

static void propose(void *sink, const int *sites, double probability)
{
    enum { LARGE = 1 << 16 };
    struct plugin_server *server = sink;
    protocol_write_proposal(sites, server->dim, server->sites - 1, probability, &server->line);
    /* A flood goes to the parent, which has the limit. */
    if (server->line.length > LARGE && !write_line(server))
        _exit(EXIT_FAILURE);
}

static const struct ergosaw_plugin *load(const char *path, struct text *complaint)
{
    struct text file = {0};
    text_printf(&file, "%s%s", strchr(path, '/') ? "" : "./", path);
    void *library = dlopen(text_string(&file), RTLD_NOW | RTLD_LOCAL);
    text_free(&file);
    const struct ergosaw_plugin *plugin = library ? dlsym(library, "ergosaw_plugin") : NULL;
    if (plugin && plugin->version == ERGOSAW_PLUGIN_VERSION && plugin->moves)
        return plugin;
    text_add(complaint, PLUGIN_COMPLAINT);
    if (!library)
        text_printf(complaint, "%s; check the path, and build it with cc -shared -fPIC", dlerror());
    else if (!plugin)
        text_add(complaint, "it does not define ergosaw_plugin, so it has no version; see the end "
                            "of ergosaw.h");
    else if (plugin->version != ERGOSAW_PLUGIN_VERSION)
        text_printf(complaint,
                    "it has version %d of the interface, and this ergosaw has version %d; set its "
                    "version to ERGOSAW_PLUGIN_VERSION and build it again",
                    plugin->version, ERGOSAW_PLUGIN_VERSION);
    else
        text_add(complaint, "its member 'moves' is null; set it to your function");
    return NULL;
}

static bool read_request(struct plugin_server *server, const char *line, size_t length)
{
    if (!array_reserve(&server->coordinates, &server->capacity, length, sizeof(int)))
        return false;
    int count = 0;
    for (server->sites = 0; protocol_read_coordinate(&line, &server->coordinates[count]); count++)
        server->sites += *line++ != ',';
    server->dim = server->sites ? count / server->sites : 0;
    return server->dim > 0;
}

/* Each answer is written at once, so that a crash or a hang is laid to the right walk. */
static bool answer_requests(struct plugin_server *server, const struct ergosaw_plugin *plugin)
{
    char *line = NULL;
    size_t capacity = 0;
    bool valid = true;
    for (ssize_t length; valid && (length = getline(&line, &capacity, server->requests)) > 0;) {
        if (!(valid = read_request(server, line, (size_t)length)))
            break;
        int code =
            plugin->moves(server->dim, server->sites - 1, server->coordinates, propose, server);
        if (code)
            text_printf(&server->line,
                        PLUGIN_COMPLAINT "it returned %d; return 0 unless the run should fail",
                        code);
        text_add_char(&server->line, '\n');
        valid = write_line(server);
    }
    free(line);
    return valid;
}

int plugin_serve(const void *path)
{
    struct plugin_server server = {.requests = fdopen(STDIN_FILENO, "r"),
                                   .answers =
                                       fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)};
    /* What the plug-in prints goes to standard error, without what the parent had yet to print. */
    __fpurge(stdout);
    setvbuf(stdout, NULL, _IONBF, 0);
    if (dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
        close(STDOUT_FILENO);
    const struct ergosaw_plugin *plugin = load(path, &server.line);
    text_add_char(&server.line, '\n');
    bool valid =
        write_line(&server) && plugin && server.requests && answer_requests(&server, plugin);
    text_free(&server.line);
    free(server.coordinates);
    return valid ? EXIT_SUCCESS : EXIT_FAILURE;
}
