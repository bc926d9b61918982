/* A command is a description: its options, its help and the library task that it runs. The parser,
 * --help, the manual page and the shell's completion are all made from these. */
#ifndef OPTIONS_COMMAND_H
#define OPTIONS_COMMAND_H

#include "ergosaw.h"

#include <stdbool.h>

/* An option becomes the job's setting of the same name. Lists end with a zeroed entry. */
struct option_spec {
    const char *name;
    char letter;          /* or 0 */
    const char *argument; /* as help shows it; NULL for a switch. FILE completes as a path. */
    const char *help;
};

enum { MAX_GROUPS = 16, MAX_OPERANDS = 2 };

struct command {
    const char *name;
    const char *summary;     /* one line */
    const char *usage;       /* what follows the options, or NULL */
    const char *description; /* paragraphs, wrapped for display */
    const char *examples;    /* a line each, without the program's name */
    int (*task)(ergosaw_job *job, ergosaw_result_fn *receive, void *data);
    const struct option_spec *groups[MAX_GROUPS];
    /* The settings that the operands fill, in order. */
    const char *operands[MAX_OPERANDS];
    bool repeats; /* further operands join the last one, a line each */
    bool streams; /* results are many and small, so output is not flushed after each */
};

/* The options that several commands share. */
extern const struct option_spec space_options[];         /* dim, geometry, ensemble, origin */
extern const struct option_spec steps_options[];         /* steps */
extern const struct option_spec move_options[];          /* algorithm, moves */
extern const struct option_spec user_move_options[];     /* moves-command, moves-plugin, ... */
extern const struct option_spec epsilon_options[];       /* epsilon */
extern const struct option_spec engine_choice_options[]; /* engine */
extern const struct option_spec long_run_options[];      /* journal, shard, units, force */
extern const struct option_spec summary_options[];       /* witnesses, totals, no-totals, stats */
extern const struct option_spec report_options[];        /* html */
extern const struct option_spec expect_options[];        /* expect */
extern const struct option_spec resource_options[];      /* threads, memory, time-limit */
extern const struct option_spec output_options[];        /* json, tsv, help */

/* NULL-terminated. */
extern const struct command *const commands[];

/* The words that an option's argument can be, with | between; or NULL. */
const char *option_words(const struct option_spec *spec);

/* Walks through a command's options; start with {command}. */
struct option_cursor {
    const struct command *command;
    int group, index;
};
const struct option_spec *option_next(struct option_cursor *cursor);

#endif
