#include "options/option.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum file_role option_file_role(const struct option_spec *spec)
{
    if (spec->role == ROLE_NONE && spec->argument && strstr(spec->argument, "FILE"))
        return ROLE_INPUT;
    return spec->role;
}

static void append(struct option_text *out, const char *before, const char *word)
{
    size_t used = strlen(out->text);
    snprintf(out->text + used, sizeof out->text - used, "%s%s", before, word);
}

struct option_text option_help(const struct option_spec *spec)
{
    struct option_text help = {""};
    append(&help, "", spec->help);
    for (int row = 0; spec->row_name && spec->row_name(row); row++)
        append(&help, row ? ", " : " ", spec->row_name(row));
    return help;
}

struct option_text option_words(const struct option_spec *spec)
{
    struct option_text words = {""};
    if (spec->argument && islower((unsigned char)spec->argument[0]))
        append(&words, "", spec->argument);
    for (int row = 0; spec->row_name && spec->row_name(row); row++)
        append(&words, row ? "|" : "", spec->row_name(row));
    return words;
}
