#include "options/command.h"

#include <ctype.h>
#include <string.h>

/* In the order of --help. */
/* clang-format off */
#define EACH_COMMAND(row) \
    row(command_classes) \
    row(command_count) \
    row(command_list) \
    row(command_merge) \
    row(command_explore) \
    row(command_path) \
    row(command_moves) \
    row(command_draw) \
    row(command_convert) \
    row(command_sample) \
    row(command_chain) \
    row(command_check) \
    row(command_diff) \
    row(command_minimal) \
    row(command_verify)
/* clang-format on */

#define DECLARE(name) extern const struct command name;
#define ADDRESS(name) &(name),

EACH_COMMAND(DECLARE)
const struct command *const commands[] = {EACH_COMMAND(ADDRESS) NULL};

const struct option_spec space_options[] = {
    {"dim", 'd', "D", "dimension, 2 to 6 (default: what the rest implies, else 2)"},
    {"geometry", 'g', "G",
     "free (default), half, strip:W, slab:W, tube:A,B, cylinder:W,... or box:W,...; width W means "
     "coordinates 0..W"},
    {"ensemble", 'e', "E", "fixed, free or ring (default: the one that suits the moves)"},
    {"origin", 0, "X,Y,...", "the first site (default: all zeros)"},
    {0},
};

const struct option_spec steps_options[] = {
    {"steps", 'n', "N|A..B", "the number of steps, or a range with one result for each"},
    {0},
};

#define ALGORITHMS(AND)                                                                            \
    "kink-kink" AND "extended-reptation" AND "kink-end" AND "kink-end-l0" AND "reptation" AND      \
    "verdier-stockmayer" AND "pivot"
#define MOVES(AND)                                                                                 \
    "L0" AND "L00" AND "L1" AND "L1-90" AND "B22" AND "BKE" AND "BEE" AND "backbite" AND           \
    "pivot" AND "pivot-rot90" AND "pivot-rot180" AND "pivot-axis" AND "pivot-diag" AND "pull" AND  \
    "pull-original"

const struct option_spec move_options[] = {
    {"algorithm", 'a', "A", "one of " ALGORITHMS(", ")},
    {"moves", 'm', "M,...", "any of " MOVES(", ")},
    {0},
};

const struct option_spec user_move_options[] = {
    {"moves-command", 0, "CMD", "your own moves, from a program in any language"},
    {"moves-plugin", 0, "FILE", "your own moves, from a shared object"},
    {"moves-timeout", 0, "SECONDS", "how long they may take over one walk (default: 10)"},
    {0},
};

const struct option_spec epsilon_options[] = {
    {"epsilon", 0, "E,...", "attraction: a walk with n contacts has the weight exp(n E)"},
    {0},
};

const struct option_spec engine_choice_options[] = {
    {"engine", 0, "auto|graph|search|reference", "how to find the classes (default: auto)"},
    {0},
};

const struct option_spec long_run_options[] = {
    {"journal", 0, "FILE", "record finished units of work; the same command resumes from them"},
    {"shard", 0, "I/M", "do only the I-th of M shares, for 'ergosaw merge' (I from 1, or from 0)"},
    {"units", 0, "K", "cut the work into at least K units, where it allows"},
    {"force", 0, NULL, "start even if the estimated time is hopeless"},
    {0},
};

const struct option_spec summary_options[] = {
    {"witnesses", 0, "K", "give the K smallest classes (default: 8 in text, 100000 in JSON)"},
    {"totals", 0, NULL, "count all walks for the search engine, however long it takes"},
    {"no-totals", 0, NULL, "do not count them, however quick it is"},
    {"stats", 0, NULL, "add the search engine's prefixes, minima and unit times"},
    {0},
};

const struct option_spec report_options[] = {
    {"html", 0, "FILE", "also write one self-contained page, with drawings"},
    {0},
};

const struct option_spec expect_options[] = {
    {"expect", 0, "ergodic|nonergodic", "exit with status 1 if a verdict is the other one"},
    {0},
};

const struct option_spec resource_options[] = {
    {"threads", 'j', "T", "threads (default: the cores that this process may use)"},
    {"memory", 0, "SIZE", "memory limit, like 500M or 8G (default: most of what is free)"},
    {"time-limit", 0, "SECONDS", "give up, undecided, after this long"},
    {0},
};

const struct option_spec output_options[] = {
    {"json", 0, NULL, "one JSON object a line"},
    {"tsv", 0, NULL, "tab-separated values under a heading"},
    {"help", 'h', NULL, "show this help"},
    {0},
};

const char *option_words(const struct option_spec *spec)
{
    static const char *const long_lists[][2] = {
        {"algorithm", ALGORITHMS("|")},
        {"moves", MOVES("|")},
        {"geometry", "free|half|strip:|slab:|tube:|cylinder:|box:"},
        {"ensemble", "fixed|free|ring"},
    };
    for (size_t i = 0; i < sizeof long_lists / sizeof *long_lists; i++)
        if (strcmp(spec->name, long_lists[i][0]) == 0)
            return long_lists[i][1];
    return islower((unsigned char)spec->argument[0]) ? spec->argument : NULL;
}

const struct option_spec *option_next(struct option_cursor *cursor)
{
    for (; cursor->group < MAX_GROUPS; cursor->group++, cursor->index = 0) {
        const struct option_spec *group = cursor->command->groups[cursor->group];
        if (group && group[cursor->index].name)
            return &group[cursor->index++];
    }
    return NULL;
}
