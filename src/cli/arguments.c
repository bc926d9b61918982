#include "cli/arguments.h"

#include "cli/terminal.h"

#include <assert.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_OPTIONS = 128, FIRST_LONG = 256, CODES = FIRST_LONG + MAX_OPTIONS };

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

static int take_option(const struct option_spec *spec, const char *value, ergosaw_job *job,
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
        return set(job, spec->name, value ? value : "yes");
    }
    return ERGOSAW_OK;
}

static int no_memory(void)
{
    terminal_say("%s", ergosaw_strerror(ERGOSAW_ENOMEM));
    return ERGOSAW_ENOMEM;
}

/* A first word and `count` others, with a separator between; NULL without memory. */
static char *join(const char *first, const char *separator, int count, char **others)
{
    size_t size = strlen(first) + 1;
    for (int i = 0; i < count; i++)
        size += strlen(separator) + strlen(others[i]);
    char *joined = malloc(size);
    if (!joined)
        return NULL;
    char *end = stpcpy(joined, first);
    for (int i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, separator), others[i]);
    return joined;
}

static int set_lines(ergosaw_job *job, const char *name, int count, char **words)
{
    char *lines = join(words[0], "\n", count - 1, words + 1);
    int status = lines ? set(job, name, lines) : no_memory();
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

/* Whether a word is two or more integers with commas between. */
static bool is_vector(const char *word)
{
    for (int parts = 1;; parts++) {
        word += *word == '-' || *word == '+';
        size_t digits = strspn(word, "0123456789");
        if (!digits)
            return false;
        word += digits;
        if (*word != ',')
            return !*word && parts > 1;
        word++;
    }
}

/* A command's options as getopt_long wants them. A code is a letter, or FIRST_LONG and above. */
struct getopt_table {
    const struct option_spec *specs[CODES];
    struct option longs[MAX_OPTIONS + 1];
    char letters[2 * MAX_OPTIONS + 3];
};

/* Also makes getopt_long start afresh. `mode` is the beginning of its string of letters. */
static void fill_table(struct getopt_table *table, const struct command *command, const char *mode)
{
    *table = (struct getopt_table){0};
    char *end = stpcpy(table->letters, mode);
    struct option_cursor cursor = {.command = command};
    const struct option_spec *spec;
    for (int i = 0; (spec = option_next(&cursor)); i++) {
        assert(i < MAX_OPTIONS);
        int code = spec->letter ? spec->letter : FIRST_LONG + i;
        table->specs[code] = spec;
        table->longs[i] = (struct option){
            spec->name, spec->argument ? required_argument : no_argument, NULL, code};
        if (spec->letter)
            *end++ = spec->letter;
        if (spec->letter && spec->argument)
            *end++ = ':';
    }
    optind = 0;
}

bool arguments_ask_for_help(const struct command *command, int argc, char **argv)
{
    struct getopt_table table;
    fill_table(&table, command, "-:"); /* the dash leaves the words in their order */
    for (int code; (code = getopt_long(argc, argv, table.letters, table.longs, NULL)) != -1;)
        if (table.specs[code] && strcmp(table.specs[code]->name, "help") == 0)
            return true;
    return false;
}

/* Replaces *value by the argument that getopt_long has just found, with any words that join it. */
static int read_value(const struct option_spec *spec, int argc, char **argv, char **value)
{
    int more = 0;
    while (spec->vectors && optind + more < argc && is_vector(argv[optind + more]))
        more++;
    char *given = join(optarg, " ", more, argv + optind);
    if (!given)
        return no_memory();
    optind += more;
    if (*value && strcmp(*value, given) != 0)
        terminal_say("--%s is given more than once; '%s' replaces '%s'", spec->name, given, *value);
    free(*value);
    *value = given;
    return ERGOSAW_OK;
}

int arguments_read(const struct command *command, int argc, char **argv, ergosaw_job *job,
                   struct invocation *invocation)
{
    struct getopt_table table;
    char *values[CODES] = {NULL};
    fill_table(&table, command, ":");
    *invocation = (struct invocation){.format = ERGOSAW_TEXT};
    int status = ERGOSAW_OK;
    while (!status) {
        int code = getopt_long(argc, argv, table.letters, table.longs, NULL);
        if (code == -1)
            break;
        const struct option_spec *spec = table.specs[code];
        if (code == ':')
            status = terminal_refuse("--%s needs a value: %s", table.specs[optopt]->name,
                                     option_help(table.specs[optopt]).text);
        else if (!spec)
            status = refuse_option(command, argv[optind - 1]);
        else if (spec->argument)
            status = read_value(spec, argc, argv, &values[code]);
        if (!status && spec)
            status = take_option(spec, values[code], job, invocation);
    }
    for (int code = 0; code < CODES; code++)
        free(values[code]);
    return status ? status : take_operands(command, argc - optind, argv + optind, job);
}
