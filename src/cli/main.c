/* The program: pick the command, run its task, print its results, choose the exit status. It uses
 * the library through ergosaw.h alone. */
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/manual.h"
#include "cli/terminal.h"
#include "options/command_table.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>

enum { EXIT_UNDECIDED = 3 };

struct printer {
    enum ergosaw_format format;
    bool streams;
    int error; /* the errno of a failed write */
};

static ergosaw_job *_Atomic running;

static void interrupt(int signal_number)
{
    (void)signal_number;
    ergosaw_job *job = running;
    if (job)
        ergosaw_job_interrupt(job);
}

/* Ctrl-C, a closed pipe and a full quota become statuses, so that the task can clean up. */
static void catch_signals(void)
{
    static const int stops[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++) {
        /* What is ignored stays so: nohup and a shell's background jobs count on that. */
        struct sigaction before;
        if (sigaction(stops[i], NULL, &before) == 0 && before.sa_handler == SIG_IGN)
            continue;
        sigaction(stops[i], &(struct sigaction){.sa_handler = interrupt}, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static int print(void *data, const ergosaw_value *result)
{
    struct printer *printer = data;
    const char *text = ergosaw_value_format(result, printer->format);
    if (!text)
        return ERGOSAW_ENOMEM;
    terminal_clear();
    if (fputs(text, stdout) != EOF && (printer->streams || fflush(stdout) == 0))
        return ERGOSAW_OK;
    printer->error = errno;
    return errno == EINTR ? ERGOSAW_EINTERRUPTED : ERGOSAW_EIO;
}

static int run(const struct command *command, int argc, char **argv, struct printer *printer)
{
    ergosaw_job *job = ergosaw_job_new();
    if (!job) {
        terminal_say("%s", ergosaw_strerror(ERGOSAW_ENOMEM));
        return ERGOSAW_ENOMEM;
    }
    struct invocation invocation;
    /* Help needs no ranks, and must work even where they could not meet. */
    int served = 0, status = ERGOSAW_OK;
    if (!arguments_ask_for_help(command, argc, argv))
        status = ergosaw_job_join(job, &served);
    if (status)
        terminal_say("%s", ergosaw_job_message(job));
    if (status || served) {
        ergosaw_job_free(job);
        return status;
    }
    status = arguments_read(command, argc, argv, job, &invocation);
    if (!status && invocation.help) {
        help_command(command, stdout);
    } else if (!status) {
        *printer = (struct printer){.format = invocation.format, .streams = command->streams};
        terminal_attach(job);
        running = job;
        status = command->task(job, print, printer);
        running = NULL;
        terminal_clear();
        if (status && (!printer->error || printer->error == EINTR))
            terminal_say("%s%s", status >= ERGOSAW_ELIMIT ? "undecided: " : "",
                         ergosaw_job_message(job));
    }
    ergosaw_job_free(job);
    return status;
}

static int dispatch(int argc, char **argv, struct printer *printer)
{
    if (argc < 2) {
        help_overview(stderr);
        return ERGOSAW_EINPUT;
    }
    if (strcmp(argv[1], "--version") == 0 || strcmp(argv[1], "-V") == 0) {
        printf("ergosaw %s\n", ergosaw_version());
        return ERGOSAW_OK;
    }
    if (strcmp(argv[1], "--manual") == 0 || strcmp(argv[1], "--bash-completion") == 0) {
        (argv[1][2] == 'm' ? manual_page : manual_completion)(stdout);
        return ERGOSAW_OK;
    }
    bool help = strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
                strcmp(argv[1], "help") == 0;
    if (help && argc == 2) {
        help_overview(stdout);
        return ERGOSAW_OK;
    }
    const char *name = argv[help ? 2 : 1], *nearest = commands[0]->name;
    for (const struct command *const *command = commands; *command; command++) {
        if (strcmp(name, (*command)->name) == 0 && help) {
            help_command(*command, stdout);
            return ERGOSAW_OK;
        }
        if (strcmp(name, (*command)->name) == 0)
            return run(*command, argc - 1, argv + 1, printer);
        if (arguments_distance(name, (*command)->name) < arguments_distance(name, nearest))
            nearest = (*command)->name;
    }
    if (name[0] == '-')
        return terminal_refuse("'%s' comes before any command; see 'ergosaw --help'", name);
    return terminal_refuse("unknown command '%s'; did you mean '%s'? See 'ergosaw --help'", name,
                           nearest);
}

int main(int argc, char **argv)
{
    struct printer printer = {0};
    catch_signals();
    int status = dispatch(argc, argv, &printer);
    if (!printer.error && (fflush(stdout) != 0 || ferror(stdout)))
        printer.error = errno ? errno : EIO;
    /* A reader that has had enough, such as head, deserves no complaint. */
    if (printer.error == EBADF)
        terminal_say("cannot write the results: standard output is closed; send it to a file, or "
                     "to /dev/null");
    else if (printer.error && printer.error != EPIPE && printer.error != EINTR)
        terminal_say("cannot write the results: %s; free some space or send them elsewhere",
                     strerror(printer.error));
    return printer.error || status > EXIT_UNDECIDED ? EXIT_UNDECIDED : status;
}
