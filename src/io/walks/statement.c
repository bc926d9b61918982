#include "io/walks/statement.h"

#include "lattice/lattice_table.h"

#include <stdio.h>
#include <string.h>

static const char MARK[] = "written_by=ergosaw";

/* Files of the first release have only a title such as "2D lattice walk of 4 steps". */
static const char PLAIN_TITLE[] = "D lattice walk";

void statement_write(const struct lattice *lattice, bool ring, bool letters, double unit,
                     const char *between, struct text *out)
{
    text_printf(out, "%s%sdim=%d", MARK, between, lattice->dim);
    /* The extended XYZ format has the key "lattice" for its periodic cell. */
    if (lattice->kind == LATTICE_CUSTOM) {
        text_printf(out, "%sbonds=", between);
        lattice_write_bonds(lattice, out);
    } else if (!lattice_is_hypercubic(lattice)) {
        text_printf(out, "%slattice_name=%s", between, lattice_name(lattice));
    }
    if (ring)
        text_printf(out, "%sensemble=ring", between);
    if (letters)
        text_printf(out, "%sletters=T", between);
    if (unit != 1)
        text_printf(out, "%sunit=%.12g", between, unit);
}

void statement_clear(struct statement *statement)
{
    statement->made = statement->ring = statement->letters = statement->has_lattice = false;
    statement->dim = 0;
    statement->unit = 0;
}

struct lattice statement_widest_lattice(enum lattice_kind kind)
{
    struct context unheard = {.lock = PTHREAD_MUTEX_INITIALIZER};
    struct lattice lattice = HYPERCUBIC_LATTICE;
    if (kind != LATTICE_HYPERCUBIC)
        lattice_make(&unheard, kind, kind == LATTICE_TRIANGULAR ? 2 : 3, &lattice);
    return lattice;
}

int statement_set_lattice(struct statement *statement, struct context *context, struct span text)
{
    statement->has_lattice = true;
    if (span_length(text) && span_is(text, statement->lattice_text))
        return ERGOSAW_OK;
    char *copy = statement->lattice_text;
    snprintf(copy, sizeof statement->lattice_text, "%.*s", span_length(text), text.from);
    enum lattice_kind kind;
    int dim, status;
    if (span_find(text, ","))
        status = lattice_parse_bonds(context, copy, &statement->lattice);
    else if (!(status = lattice_find(context, copy, &kind, &dim)))
        statement->lattice = statement_widest_lattice(kind);
    if (status)
        *copy = '\0';
    return status;
}

static int read_word(struct statement *statement, struct context *context, struct span word)
{
    const char *equals = memchr(word.from, '=', (size_t)span_length(word));
    if (!equals)
        return ERGOSAW_OK;
    struct span key = {word.from, equals},
                value = span_trim((struct span){equals + 1, word.to}, "\"");
    double number;
    if (span_is(key, "dim") && span_number(value, &number) && number >= MIN_DIM &&
        number <= MAX_DIM)
        statement->dim = (int)number;
    else if (span_is(key, "lattice_name") || span_is(key, "bonds"))
        return statement_set_lattice(statement, context, value);
    else if (span_is(key, "ensemble"))
        statement->ring = span_is(value, "ring");
    else if (span_is(key, "letters"))
        statement->letters = span_is(value, "T");
    else if (span_is(key, "unit") && span_number(value, &number) && number > 0)
        statement->unit = number;
    return ERGOSAW_OK;
}

int statement_read(struct statement *statement, struct context *context, struct span line)
{
    const char *mark = span_search(line, MARK);
    if (mark) {
        statement_clear(statement);
        statement->made = true;
        line.from = mark + strlen(MARK);
    } else if ((mark = span_search(line, PLAIN_TITLE)) && mark > line.from) {
        statement_clear(statement);
        statement->dim = mark[-1] == '2' ? 2 : 0;
    }
    int status = ERGOSAW_OK;
    for (struct span word; !status && statement->made && span_next_word(&line, &word);)
        status = read_word(statement, context, word);
    return status;
}
