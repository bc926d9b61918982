#include "io/walks/sites.h"

#include "lattice/hypercubic.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MAX_CELLS = 32 };

static const double TOLERANCE = 1e-4;

bool sites_blame(struct context *context, int line)
{
    return sites_refuse(context, "line %d: %s", line, context->message);
}

bool sites_add(struct context *context, const double *coordinates, int dim, struct written *written)
{
    struct walk *walk = &written->walk;
    if (dim < MIN_DIM || dim > MAX_DIM)
        return sites_refuse(context, "a site has %d coordinate%s; give from %d to %d", dim,
                            dim == 1 ? "" : "s", MIN_DIM, MAX_DIM);
    if (written->dim && dim != written->dim)
        return sites_refuse(context,
                            "site %d has %d coordinates, but the first has %d; give each the same",
                            walk->length + 1, dim, written->dim);
    struct point site = {{0}};
    for (int axis = 0; axis < dim; axis++) {
        double whole = round(coordinates[axis]);
        if (!(fabs(coordinates[axis] - whole) <= TOLERANCE && fabs(whole) <= MAX_COORDINATE))
            return sites_refuse(context,
                                "%g is no lattice coordinate; give whole numbers, none beyond %s",
                                coordinates[axis], strings_format_count(MAX_COORDINATE).text);
        site.x[axis] = (int32_t)whole;
    }
    if (!written->dim) {
        written->dim = dim;
        walk->start = written->end = site;
        return true;
    }
    int step = point_direction(&written->end, &site);
    if (step == NO_DIRECTION)
        return sites_refuse(context,
                            "step %d, from %s to %s, breaks the bond: it is not one unit along one "
                            "axis; correct that site",
                            walk->length + 1, point_name(&written->end, dim).text,
                            point_name(&site, dim).text);
    if (walk->length == BOARD_MAX_STEPS)
        return sites_refuse(context, "the walk goes past the limit of %s steps; take a shorter one",
                            strings_format_count(BOARD_MAX_STEPS).text);
    walk->steps[walk->length++] = (uint8_t)step;
    written->end = site;
    return true;
}

/* Takes the next site off a line: the inside of a bracket, or else a word. */
static bool next_site(struct span *rest, bool bracketed, struct span *site)
{
    *rest = span_trim(*rest, bracketed ? " \t;,()[]" : " \t;");
    const char *end = span_find(*rest, bracketed ? ")]" : " \t;");
    *site = (struct span){rest->from, end ? end : rest->to};
    rest->from = site->to;
    return site->from < site->to;
}

bool sites_listed(struct span line)
{
    bool bracketed = span_find(line, "([") != NULL;
    for (const char *c = line.from; c < line.to; c++)
        if (isalpha((unsigned char)*c) || *c == ':')
            return false;
    int count = 0;
    for (struct span site; next_site(&line, bracketed, &site); count++)
        if (!span_find(site, bracketed ? ", " : ",") || site.to[-1] == ',' || *site.from == ',')
            return false;
    return count >= 2;
}

struct site_row {
    struct span cells[MAX_CELLS];
    int count;
};

/* Cells end at the strongest separator that the row has; a comma within a cell is then a decimal
 * point. Without one they end at blanks. */
static void split(struct span line, struct site_row *row)
{
    struct span inner = span_trim(line, " \t;|,");
    /* Brackets may go round a row, but not round a cell: accountants write -1 as (1). */
    if (inner.from < inner.to && strchr("([{])}", inner.to[-1]) && strchr("([{", *inner.from))
        line = inner = span_trim(inner, " ()[]{},");
    const char *separator = span_find(inner, ";")    ? ";"
                            : span_find(inner, "|")  ? "|"
                            : span_find(inner, "\t") ? "\t"
                            : span_find(inner, ",")  ? ","
                                                     : " ";
    if (*separator == ' ')
        line = inner;
    for (row->count = 0; line.from < line.to && row->count < MAX_CELLS;) {
        const char *end = line.from;
        for (bool quoted = false; end < line.to && (quoted || *end != *separator); end++)
            quoted ^= *end == '"';
        struct span cell = span_trim((struct span){line.from, end}, " \t\"',");
        if (cell.from < cell.to || *separator != ' ')
            row->cells[row->count++] = cell;
        line.from = end + (end < line.to);
    }
}

/* What programs write where a number should have been. */
static bool is_missing(struct span cell)
{
    static const char *const words[] = {"nan", "-nan", "inf",  "-inf", "infinity",
                                        "na",  "n/a",  "null", "none"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (span_is(cell, words[i]))
            return true;
    return span_starts(cell, "#");
}

/* Reads a row with no heading: numbers side by side, perhaps with one label before or after.
 * Returns how many, or 0 if it is no such row. */
static int read_plain_row(struct span line, double *numbers)
{
    struct site_row row, words;
    int count = 0, labels = 0;
    bool ended = false;
    split(line, &row);
    for (int i = 0; i < row.count; i++) {
        struct span cell = row.cells[i];
        words.count = cell.from < cell.to;
        words.cells[0] = cell;
        if (span_find(cell, " ") && !span_find(cell, ","))
            split(cell, &words);
        for (int k = 0; k < words.count; k++) {
            if (is_missing(words.cells[k]))
                return 0;
            if (count < MAX_CELLS && !ended && span_number(words.cells[k], &numbers[count]))
                count++;
            else if (labels++ || !isalpha((unsigned char)*words.cells[k].from))
                return 0;
            else
                ended = count > 0;
        }
    }
    return count;
}

bool sites_read_line(struct context *context, struct span line, struct written *written)
{
    bool bracketed = span_find(line, "([") != NULL;
    for (struct span site; next_site(&line, bracketed, &site);) {
        double numbers[MAX_CELLS];
        if (!sites_add(context, numbers, read_plain_row(site, numbers), written))
            return false;
    }
    return written->walk.length > 0 ||
           sites_refuse(context, "the walk has no steps; give its sites like 0,0 1,0 1,1");
}

/* If a row is a heading, finds its columns x, y and perhaps z, and returns how many. */
static int read_heading(struct span line, int *columns)
{
    static const char *const names[] = {"x", "y", "z"};
    struct site_row row;
    int dim = 0;
    split(line, &row);
    for (bool found = true; found && dim < (int)COUNT_OF(names); dim += found) {
        found = false;
        for (int i = 0; i < row.count && !found; i++) {
            struct span name = row.cells[i];
            found = span_starts(name, names[dim]) &&
                    (span_length(name) == 1 || strchr(" _([", name.from[1]));
            columns[dim] = i;
        }
    }
    /* A column after z might be a fourth axis, which must not be dropped unseen. */
    for (int i = 0; i < row.count; i++)
        if (span_is(row.cells[i], "w"))
            return 0;
    return dim >= MIN_DIM ? dim : 0;
}

static int read_named_row(struct span line, const int *columns, int dim, double *numbers)
{
    struct site_row row;
    split(line, &row);
    for (int axis = 0; axis < dim; axis++)
        if (columns[axis] >= row.count || !span_number(row.cells[columns[axis]], &numbers[axis]))
            return 0;
    return dim;
}

/* A line without its comment. Leading tabs stay, as they mark empty cells. */
static struct span row_content(struct span line)
{
    struct span content = span_content(line);
    return content.from < content.to ? (struct span){line.from, content.to} : content;
}

static bool is_blank(struct span line)
{
    return span_length(span_trim(line, " \t,;|\"'()[]{}-=:`")) == 0;
}

bool sites_headed(struct span line)
{
    int columns[MAX_DIM];
    struct site_row row;
    split(line, &row);
    return row.count >= MIN_DIM && read_heading(line, columns) == row.count && columns[0] == 0 &&
           columns[1] == 1;
}

bool sites_tabled(struct span text)
{
    int lists = 0, named = 0, columns[MAX_DIM];
    double numbers[MAX_CELLS];
    for (struct span line; span_next_line(&text, &line);) {
        line = row_content(line);
        if (!span_find(line, " \t,;|") || (sites_listed(line) && !span_find(line, ";\t")))
            continue;
        int dim = read_plain_row(line, numbers);
        if (named && read_named_row(line, columns, named, numbers))
            return true;
        /* One row in brackets is a list of steps. */
        if (dim >= MIN_DIM && dim <= MAX_DIM && (!span_find(line, "[") || ++lists == 2))
            return true;
        named = named ? named : read_heading(line, columns);
    }
    return false;
}

/* Whether a row above the first site is a damaged site, and not a title such as "Walk 12". */
static bool like_site(struct span line, bool headed)
{
    struct site_row row;
    split(line, &row);
    bool separated = row.count > 1 || strchr("\t,;", *line.from);
    int numbers = 0, words = 0;
    bool opens = false;
    for (int i = 0; i < row.count; i++) {
        double number;
        bool numeric = span_number(row.cells[i], &number);
        bool word = !numeric && span_length(row.cells[i]) > 1 && !is_missing(row.cells[i]) &&
                    isalpha((unsigned char)*row.cells[i].from);
        numbers += numeric;
        words += word;
        opens |= i == 0 && !word;
    }
    return numbers > 0 && (headed || (separated && opens && words <= (row.count - 1) / 2));
}

bool sites_read_table(struct context *context, struct span text, struct written *written)
{
    *written =
        (struct written){.walk.steps = written->walk.steps, .notation = NOTATION_COORDINATES};
    int number = 0, named = 0, columns[MAX_DIM];
    double numbers[MAX_CELLS];
    for (struct span line; span_next_line(&text, &line);) {
        number++;
        if (is_blank(line = row_content(line)))
            continue;
        int dim = named ? read_named_row(line, columns, named, numbers) : 0;
        struct site_row row;
        split(line, &row);
        /* A heading may be spaced unlike its rows. */
        if (!dim && (!named || (columns[named - 1] == named - 1 && row.count <= named)))
            dim = read_plain_row(line, numbers);
        if (named && dim != named)
            dim = 0;
        if (dim < MIN_DIM && !written->dim && !like_site(line, named)) {
            named = named ? named : read_heading(line, columns);
            continue;
        }
        if (dim < MIN_DIM)
            return sites_refuse(context,
                                "line %d: '%.*s' is no site; give a number for each axis, or put "
                                "'#' before a remark",
                                number, SPAN_QUOTE(line));
        if (sites_add(context, numbers, dim, written))
            continue;
        if (context && !named && written->dim && written->walk.length == 0)
            context_explain(context,
                            "%s. If some columns are no coordinates, head the others x, y and z; "
                            "if each row is a walk, give --notation",
                            context->message);
        return sites_blame(context, number);
    }
    return written->walk.length > 0 ||
           sites_refuse(context,
                        "read as a table, this has fewer than two sites; give one site a line, or, "
                        "if these are steps, --notation prospr, hpsandbox or paper");
}

void sites_write(const struct walk *walk, int dim, const char *between, struct text *out)
{
    struct point site = walk->start;
    text_add(out, point_name(&site, dim).text);
    for (int i = 0; i < walk->length; i++) {
        point_step(&site, walk->steps[i]);
        text_printf(out, "%s%s", between, point_name(&site, dim).text);
    }
}
