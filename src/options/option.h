/* An option, declared once. The parser, --help, the manual page, the shell's completion and the
 * library's check of its settings are all made from these. */
#ifndef OPTIONS_OPTION_H
#define OPTIONS_OPTION_H

#include <stdbool.h>

/* What a task does with the file that an option names. Before any task begins, these are checked
 * against each other, so that no output destroys another file of the run. */
enum file_role {
    ROLE_NONE,
    /* Read. A value that names no existing file is passed over, so it may also be a literal. With
     * a colon in the argument, as FILE:FUNCTION, what stands before the last colon counts too. */
    ROLE_INPUT,
    ROLE_COMMAND,    /* a shell command, any word of which may be an input */
    ROLE_OUTPUT,     /* replaced */
    ROLE_JOURNAL,    /* read, and added to */
    ROLE_CHECKPOINT, /* read and replaced, under a lock; outputs then grow as NAME.partial */
};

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
    enum file_role role; /* if it is left out, an argument that says FILE is an input */
    bool vectors;        /* further words like 1,0 or -1,2,0 join its value, with blanks between */
};

enum file_role option_file_role(const struct option_spec *spec);

struct option_text {
    char text[1024];
};

struct option_text option_help(const struct option_spec *spec);

/* The words that an option's argument can be, with | between; "" if they are not known. */
struct option_text option_words(const struct option_spec *spec);

#endif
