#include "io/walks/walk_reader.h"

#include "io/walks/sites.h"
#include "io/walks/xyz_pdb.h"

#include <string.h>

static void rewind_source(struct walk_reader *reader)
{
    reader->rest = (struct span){reader->text.bytes, reader->text.bytes + reader->text.length};
    reader->line = 0;
    reader->taken = 0;
}

/* The next line that holds a walk, without what a spreadsheet or a sentence puts round it. */
static bool next_line(struct walk_reader *reader, struct span *line)
{
    while (span_next_line(&reader->rest, line)) {
        reader->line++;
        *line = span_trim(span_content(*line), " \t\"',;");
        if (line->from < line->to && line->to[-1] == '.')
            line->to--;
        if (line->from < line->to && !span_is(*line, "walk") && !span_is(*line, "walks"))
            return true;
    }
    return false;
}

/* The notations that read every line. */
static unsigned common_readers(struct walk_reader *reader)
{
    unsigned readers = LINE_NOTATIONS;
    rewind_source(reader);
    for (struct span line; readers && next_line(reader, &line);)
        readers = notation_readers(line, readers, &reader->written);
    return readers;
}

/* Rows such as [0,1] could be the sites of one walk, or each a list of steps. */
static int choose_format(struct walk_reader *reader, struct context *context, unsigned readers)
{
    rewind_source(reader);
    struct span text = reader->rest, line;
    reader->format = molecule_detect(text);
    if (reader->format != NOTATION_AUTO || !next_line(reader, &line))
        return ERGOSAW_OK;
    bool plain = readers & (1U << NOTATION_PAPER | 1U << NOTATION_SITES);
    if (!sites_headed(line) && (plain || !sites_tabled(text)))
        return ERGOSAW_OK;
    if (!readers || *line.from != '[')
        reader->format = NOTATION_COORDINATES;
    else if (sites_read_table(NULL, text, &reader->written))
        return context_fail(context, ERGOSAW_EINPUT,
                            "the rows are ambiguous: each could be a site or a walk; give "
                            "--notation coordinates or --notation %s",
                            notation_name((enum notation)__builtin_ctz(readers)));
    return ERGOSAW_OK;
}

/* Leaves the present walk with no steps at the end of the text. */
static int read_next(struct walk_reader *reader, struct context *context)
{
    struct written *written = &reader->written;
    struct span line, text = reader->rest;
    written->walk.length = 0;
    if (reader->format == NOTATION_XYZ || reader->format == NOTATION_PDB)
        return molecule_read(context, reader->format, &reader->rest, &reader->line, written);
    if (reader->format == NOTATION_COORDINATES) {
        reader->rest.from = reader->rest.to;
        return text.from == text.to || sites_read_table(context, text, written) ? ERGOSAW_OK
                                                                                : ERGOSAW_EINPUT;
    }
    if (!next_line(reader, &line))
        return ERGOSAW_OK;
    int status = notation_read(context, line, reader->candidates, written);
    if (status && (reader->line > 1 || reader->rest.from < reader->rest.to))
        sites_blame(context, reader->line);
    return status;
}

static int survey(struct walk_reader *reader, struct context *context)
{
    const struct written *written = &reader->written;
    int status, length = 0, dim = 0;
    bool alike = true;
    rewind_source(reader);
    while (!(status = read_next(reader, context)) && written->walk.length > 0) {
        int own = written->dim ? written->dim : walk_dimension(&written->walk);
        dim = own > dim ? own : dim;
        alike &= !length || length == written->walk.length;
        length = written->walk.length;
        if (++reader->count % 1024 == 0 && (status = context_poll(context, "reading", -1)))
            break;
    }
    reader->shared_dim = alike ? dim : 0;
    rewind_source(reader);
    if (!status && !reader->count)
        return context_fail(context, ERGOSAW_EINPUT,
                            "there is no walk in the input; give one like 'N^2 E S' or ENNW");
    return status;
}

int walk_reader_open(struct walk_reader *reader, struct context *context, const void *bytes,
                     size_t count, enum notation notation, unsigned preferred)
{
    if (notation == NOTATION_LETTERS || notation == NOTATION_AXES)
        notation = NOTATION_PAPER;
    *reader = (struct walk_reader){.format = notation, .candidates = 1U << notation};
    if (!encoding_decode(bytes, count, &reader->text))
        return context_fail(context, ERGOSAW_EINPUT,
                            "the input is not text; save the walk as plain text or CSV");
    if (reader->text.broken || !written_init(&reader->written))
        return context_no_memory(context);
    if (notation < NOTATION_COORDINATES)
        reader->format = NOTATION_AUTO;
    if (notation == NOTATION_AUTO) {
        unsigned readers = common_readers(reader);
        /* With none in common, each line must speak for itself. */
        reader->candidates = readers & preferred ? readers & preferred
                             : readers           ? readers
                                                 : LINE_NOTATIONS;
        int status = choose_format(reader, context, readers);
        if (status)
            return status;
    }
    return survey(reader, context);
}

void walk_reader_close(struct walk_reader *reader)
{
    text_free(&reader->text);
    walk_free(&reader->written.walk);
}

int walk_reader_next(struct walk_reader *reader, struct context *context)
{
    reader->taken++;
    return read_next(reader, context);
}

int walk_reader_parse(struct context *context, const char *string, enum notation notation,
                      struct walk *walk)
{
    struct walk_reader reader;
    *walk = (struct walk){0};
    int status = walk_reader_open(&reader, context, string, strlen(string), notation, 0);
    if (!status && reader.count > 1)
        status =
            context_fail(context, ERGOSAW_EINPUT, "there are %zu walks; give one", reader.count);
    if (!status && !(status = walk_reader_next(&reader, context))) {
        *walk = reader.written.walk;
        reader.written.walk.steps = NULL;
    }
    walk_reader_close(&reader);
    return status;
}
