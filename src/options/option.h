/* An option, declared once. The parser, --help, the manual page, the shell's completion and the
 * library's check of its settings are all made from these. */
#ifndef OPTIONS_OPTION_H
#define OPTIONS_OPTION_H

#include <stdbool.h>

/* An option becomes the job's setting of the same name. Lists end with a zeroed entry. */
struct option_spec {
    const char *name;
    char letter; /* or 0 */
    /* As help shows it; NULL for a switch. FILE completes as a path. Small words with | between
     * are the only values that it can have. */
    const char *argument;
    const char *help;
    /* For a value that names the rows of some table: the name of each, and NULL past the last.
     * Help lists them after its own text. */
    const char *(*row_name)(int row);
};

struct option_text {
    char text[1024];
};

struct option_text option_help(const struct option_spec *spec);

/* The words that an option's argument can be, with | between; "" if they are not known. */
struct option_text option_words(const struct option_spec *spec);

#endif
