#include "cli/arguments.h"

#include "cli/terminal.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 64, FIRST_LONG = 256 };

int arguments_distance(const char *typed, const char *known)
{
    /* Letters that one word has and the other lacks: blind to their order, which suits typing. */
    int balance[256] = {0}, distance = typed[0] != known[0];
    for (; *typed && *typed != '='; typed++)
        balance[(unsigned char)*typed]++;
    for (; *known; known++)
        balance[(unsigned char)*known]--;
    for (int i = 0; i < 256; i++)
        distance += abs(balance[i]);
    return distance;
}

static int refuse_option(const struct command *command, const char *typed)
{
    if (strncmp(typed, "--", 2) != 0)
        return terminal_refuse("%s has no option -%c; see 'ergosaw %s --help'", command->name,
                               optopt, command->name);
    if (optopt)
        return terminal_refuse("'%s' takes no value; drop what follows the name", typed);
    const char *nearest = "help";
    struct option_cursor cursor = {.command = command};
    for (const struct option_spec *spec; (spec = option_next(&cursor));)
        if (arguments_distance(typed + 2, spec->name) < arguments_distance(typed + 2, nearest))
            nearest = spec->name;
    return terminal_refuse("%s has no option '%s'; did you mean --%s? See 'ergosaw %s --help'",
                           command->name, typed, nearest, command->name);
}

static int set(ergosaw_job *job, const char *name, const char *value)
{
    int status = ergosaw_job_set(job, name, value);
    if (status)
        terminal_say("%s", ergosaw_job_message(job));
    return status;
}

static int take_option(const struct option_spec *spec, ergosaw_job *job,
                       struct invocation *invocation)
{
    bool json = strcmp(spec->name, "json") == 0;
    if (json || strcmp(spec->name, "tsv") == 0) {
        if (invocation->format == (json ? ERGOSAW_TSV : ERGOSAW_JSON))
            return terminal_refuse("--json and --tsv both name the format; give one of them");
        invocation->format = json ? ERGOSAW_JSON : ERGOSAW_TSV;
    } else if (strcmp(spec->name, "help") == 0) {
        invocation->help = true;
    } else {
        return set(job, spec->name, spec->argument ? optarg : "yes");
    }
    return ERGOSAW_OK;
}

static int set_lines(ergosaw_job *job, const char *name, int count, char **words)
{
    size_t size = 1;
    for (int i = 0; i < count; i++)
        size += strlen(words[i]) + 1;
    char *lines = malloc(size), *end = lines;
    if (!lines) {
        terminal_say("%s", ergosaw_strerror(ERGOSAW_ENOMEM));
        return ERGOSAW_ENOMEM;
    }
    for (int i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i ? "\n" : ""), words[i]);
    int status = set(job, name, lines);
    free(lines);
    return status;
}

static int take_operands(const struct command *command, int count, char **words, ergosaw_job *job)
{
    int slots = 0, status = ERGOSAW_OK;
    while (slots < MAX_OPERANDS && command->operands[slots])
        slots++;
    if (count > slots && !command->repeats)
        return terminal_refuse("%s does not expect '%s'; %ssee 'ergosaw %s --help'", command->name,
                               words[slots], slots ? "put quotes round what has spaces, or " : "",
                               command->name);
    for (int i = 0; i < slots && i < count && !status; i++)
        status = set_lines(job, command->operands[i], i == slots - 1 ? count - i : 1, words + i);
    return status;
}

int arguments_read(const struct command *command, int argc, char **argv, ergosaw_job *job,
                   struct invocation *invocation)
{
    const struct option_spec *specs[FIRST_LONG + MAX_OPTIONS] = {NULL};
    const char *values[FIRST_LONG + MAX_OPTIONS] = {NULL};
    struct option longs[MAX_OPTIONS + 1] = {{0}};
    char letters[2 * MAX_OPTIONS + 2] = ":", *end = letters + 1;
    struct option_cursor cursor = {.command = command};
    const struct option_spec *spec;
    for (int i = 0; i < MAX_OPTIONS && (spec = option_next(&cursor)); i++) {
        int code = spec->letter ? spec->letter : FIRST_LONG + i;
        specs[code] = spec;
        longs[i] = (struct option){spec->name, spec->argument ? required_argument : no_argument,
                                   NULL, code};
        if (spec->letter)
            *end++ = spec->letter;
        if (spec->letter && spec->argument)
            *end++ = ':';
    }

    *invocation = (struct invocation){.format = ERGOSAW_TEXT};
    int status = ERGOSAW_OK;
    for (int code; !status && (code = getopt_long(argc, argv, letters, longs, NULL)) != -1;) {
        if (code == ':')
            status = terminal_refuse("--%s needs a value: %s", specs[optopt]->name,
                                     option_help(specs[optopt]).text);
        else if (!specs[code])
            status = refuse_option(command, argv[optind - 1]);
        else
            status = take_option(specs[code], job, invocation);
        if (!status && optarg && values[code] && strcmp(values[code], optarg) != 0)
            terminal_say("--%s is given more than once; '%s' replaces '%s'", specs[code]->name,
                         optarg, values[code]);
        if (!status)
            values[code] = optarg;
    }
    return status ? status : take_operands(command, argc - optind, argv + optind, job);
}
