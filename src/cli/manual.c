#include "config.h"

#include "cli/manual.h"

#include "options/command_table.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* How roff is made to print a character that it would change, or NULL. */
static const char *roff_escape(char character)
{
    switch (character) {
    case '-':
        return "\\-";
    case '\\':
        return "\\e";
    case '\'':
        return "\\(aq";
    case '^':
        return "\\(ha";
    default:
        return NULL;
    }
}

/* Writes text for roff. `between` replaces each line end within it. */
static void roff(const char *text, const char *between, FILE *out)
{
    fputs("\\&", out);
    for (; *text; text++) {
        const char *escape = roff_escape(*text);
        if (*text == '\n')
            fputs(text[1] ? between : "", out);
        else if (escape)
            fputs(escape, out);
        else
            fputc(*text, out);
    }
}

static void describe_command(const struct command *command, FILE *out)
{
    fprintf(out, ".SS ergosaw %s [OPTION]... %s\n", command->name,
            command->usage ? command->usage : "");
    roff(command->description, "\n.PP\n\\&", out);
    fputc('\n', out);
    struct option_cursor cursor = {.command = command};
    for (const struct option_spec *spec; (spec = option_next(&cursor));) {
        fputs(".TP\n\\fB", out);
        if (spec->letter)
            fprintf(out, "\\-%c, ", spec->letter);
        fputs("\\-\\-", out);
        roff(spec->name, "", out);
        fprintf(out, "\\fR \\fI%s\\fR\n", spec->argument ? spec->argument : "");
        roff(option_help(spec).text, " ", out);
        fputc('\n', out);
    }
    fputs(".PP\nExamples:\n.RS\nergosaw ", out);
    roff(command->examples, "\n.br\nergosaw ", out);
    fputs("\n.RE\n", out);
}

/* Never today's date, so that two builds of one source give the same page. */
static void write_date(FILE *out)
{
    const char *epoch = getenv("SOURCE_DATE_EPOCH");
    char *end = NULL;
    time_t seconds = epoch ? (time_t)strtoll(epoch, &end, 10) : 0;
    struct tm day;
    char date[32];
    bool given = epoch && end != epoch && !*end && gmtime_r(&seconds, &day) &&
                 strftime(date, sizeof date, "%Y-%m-%d", &day);
    fputs(given ? date : RELEASE_DATE, out);
}

void manual_page(FILE *out)
{
    fputs(".TH ERGOSAW 1 \"", out);
    write_date(out);
    fprintf(
        out,
        "\" \"ergosaw %s\" \"User Commands\"\n.nh\n.ad l\n"
        ".SH NAME\nergosaw \\- ergodicity and balance of moves on self\\-avoiding walks\n"
        ".SH SYNOPSIS\n.B ergosaw\n.I COMMAND\n.RI [ OPTION ]...\n"
        ".SH DESCRIPTION\nFor a length, a geometry and a set of Monte Carlo moves, ergosaw finds "
        "every ergodicity class of self\\-avoiding walks by exhaustion, shows the trapped walks "
        "and says how much they matter.\nIt also samples with the moves, and audits the samplers "
        "exactly.\nResults go to standard output; progress and messages go to standard error.\n"
        ".SH COMMANDS\n",
        ergosaw_version());
    for (const struct command *const *command = commands; *command; command++)
        describe_command(*command, out);
    fputs(".SH EXIT STATUS\n.TP\n0\nDone.\n.TP\n1\nAn expectation or a check failed.\n.TP\n2\nBad "
          "usage "
          "or input.\n.TP\n3\nUndecided: a limit, an interrupt or a failed write.\n"
          ".SH SEE ALSO\nThe pages installed under share/doc/ergosaw.\n",
          out);
}

/* What may follow an option: the words of an argument such as "a|b", a path, or anything. */
static void complete_argument(const char *command, const struct option_spec *spec, FILE *out)
{
    struct option_text known = option_words(spec);
    const char *words = known.text;
    fprintf(out, "    %s:--%s", command, spec->name);
    if (spec->letter)
        fprintf(out, " | %s:-%c", command, spec->letter);
    if (!*words) {
        fputs(strcmp(spec->argument, "FILE") == 0 ? ") compopt -o default ;;\n" : ") ;;\n", out);
        return;
    }
    fputs(") words='", out);
    for (; *words; words++)
        fputc(*words == '|' ? ' ' : *words, out);
    fputs("' ;;\n", out);
}

void manual_completion(FILE *out)
{
    fputs("# bash completion for ergosaw; made by 'ergosaw --bash-completion'.\n_ergosaw() {\n"
          "    local word=${COMP_WORDS[COMP_CWORD]} words='' listed=''\n"
          "    case \"${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]}\" in\n",
          out);
    for (const struct command *const *command = commands; *command; command++) {
        struct option_cursor cursor = {.command = *command};
        for (const struct option_spec *spec; (spec = option_next(&cursor));)
            if (spec->argument)
                complete_argument((*command)->name, spec, out);
        fprintf(out, "    %s:*)%s words='", (*command)->name,
                (*command)->usage ? " compopt -o default;" : "");
        cursor = (struct option_cursor){.command = *command};
        for (const struct option_spec *spec; (spec = option_next(&cursor));)
            fprintf(out, "--%s ", spec->name);
        fprintf(out, "'%s ;;\n", (*command)->usage ? "; [[ $word == -* ]] || words=''" : "");
    }
    fputs("    esac 2>/dev/null\n    [ \"$COMP_CWORD\" -gt 1 ] || words='", out);
    for (const struct command *const *command = commands; *command; command++)
        fprintf(out, "%s ", (*command)->name);
    fputs(
        "--help --version'\n"
        "    [[ $word != *,* ]] || listed=${word%,*},\n"
        "    mapfile -t COMPREPLY < <(compgen -P \"$listed\" -W \"$words\" -- \"${word##*,}\")\n}\n"
        "complete -F _ergosaw ergosaw\n",
        out);
}
