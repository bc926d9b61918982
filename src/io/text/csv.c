/* A spreadsheet rewrites numbers in its own locale, and does not say which. What a column can hold
 * settles nearly every case: a count has no fraction, so 44.100 is grouped, and a share is at most
 * 1, so its mark is decimal. What stays open, such as the count 1.000, is refused. */
#include "io/text/csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

/* Moves a quoted cell, in which "" is one quote, from the front of a line to a text. */
static bool take_quoted(struct span *line, struct text *cell)
{
    for (line->from++; line->from < line->to; line->from++) {
        if (*line->from == '"' && (++line->from == line->to || *line->from != '"'))
            return true;
        text_add_char(cell, *line->from == '\n' ? ' ' : *line->from);
    }
    return false;
}

const char *csv_closing_quote(struct span span)
{
    for (const char *at = span.from + 1; (at = memchr(at, '"', (size_t)(span.to - at))); at += 2)
        if (at + 1 == span.to || at[1] != '"')
            return at;
    return NULL;
}

bool csv_next_row(struct lines *lines, struct span *row)
{
    static const char before_cell[] = "\t,;| ", after_cell[] = "\t,;| \n";
    if (!lines_next(lines, row))
        return false;
    const char *at = row->from;
    bool comment = span_starts(span_trim(*row, " \t"), "#");
    while (!comment && (at = memchr(at, '"', (size_t)(row->to - at)))) {
        bool opens = at == row->from || strchr(before_cell, at[-1]);
        const char *close = opens ? csv_closing_quote((struct span){at, lines->rest.to}) : NULL;
        if (!close || (close + 1 < lines->rest.to && !strchr(after_cell, close[1]))) {
            at++; /* a stray quote, as in 5" */
            continue;
        }
        for (struct span line; row->to <= close && lines_next(lines, &line);)
            row->to = line.to;
        at = close + 1;
    }
    return true;
}

bool csv_row_split(struct csv_row *cells, struct span line, char separator)
{
    const char *blanks = separator == '\t' ? " " : " \t";
    const char *separators = separator == ' ' ? blanks : (const char[]){separator, '\0'};
    struct text cell = {0};
    cells->count = 0;
    cells->unclosed = false;
    for (bool more = true; more && !cell.broken;) {
        text_clear(&cell);
        line = span_trim(line, blanks);
        line.from += span_starts(line, "=\""); /* how spreadsheets are told to keep text */
        bool quoted = span_starts(line, "\"");
        const char *start = line.from;
        cells->unclosed |= quoted && !take_quoted(&line, &cell);
        struct span inside = {start + 1, line.from - 1};
        const char *end = span_find(line, separators);
        struct span bare = span_trim((struct span){line.from, end ? end : line.to}, blanks);
        cells->unclosed |= quoted && span_length(bare);
        text_add_bytes(&cell, bare.from, (size_t)span_length(bare));
        more = end != NULL;
        line.from = end ? end + 1 : line.to;
        cell.broken |=
            !array_reserve(&cells->cell, &cells->capacity, cells->count + 1, sizeof *cells->cell);
        cell.broken |= !array_reserve(&cells->whole, &cells->whole_capacity, cells->count + 1,
                                      sizeof *cells->whole);
        const char *text = text_string(&cell);
        text += *text == '\''; /* the other way to keep text */
        if (cell.broken)
            break;
        cells->whole[cells->count] =
            span_trim(quoted && inside.from < inside.to ? inside : bare, "' \t\n");
        strings_next(&text, '\n', &cells->cell[cells->count++]);
    }
    bool valid = !cell.broken;
    text_free(&cell);
    return valid;
}

void csv_row_free(struct csv_row *cells)
{
    free(cells->cell);
    free(cells->whole);
    *cells = (struct csv_row){0};
}

/* A number in decimal or scientific notation, as its digits times a power of ten. */
struct written_number {
    struct phrase digits;
    int power;
    bool marked, scientific;
};

static bool read_decimal(const char *text, struct written_number *decimal)
{
    text += *text == '+';
    size_t whole = strspn(text, DIGITS);
    *decimal = (struct written_number){.marked = text[whole] == '.' || text[whole] == ','};
    const char *fraction = text + whole + decimal->marked;
    size_t places = strspn(fraction, DIGITS);
    memcpy(decimal->digits.text, text, whole);
    memcpy(decimal->digits.text + whole, fraction, places);
    decimal->power = -(int)places;
    const char *rest = fraction + places;
    decimal->scientific = *rest == 'e' || *rest == 'E';
    if (decimal->scientific) {
        const char *exponent = rest + 1 + (rest[1] == '+' || rest[1] == '-');
        size_t length = strspn(exponent, DIGITS);
        if (length == 0 || length > 3)
            return false;
        decimal->power += (int)strtol(rest + 1, NULL, 10);
        rest = exponent + length;
    }
    return whole + places > 0 && !*rest;
}

/* Takes the marks out of 6,416,596 or 6 416 596,00; returns false if it is not grouped so. */
static bool ungroup(const char *text, struct phrase *plain)
{
    size_t length = strspn(text, DIGITS);
    char mark = text[length];
    if (length == 0 || length > 3 || *text == '0' || !mark || !strchr(",. '\"", mark))
        return false;
    *plain = (struct phrase){""};
    memcpy(plain->text, text, length);
    for (text += length; *text == mark && strspn(text + 1, DIGITS) == 3; text += 4, length += 3)
        memcpy(plain->text + length, text + 1, 3);
    memcpy(plain->text + length, text, strlen(text));
    return length > 3 && *text != mark && !strpbrk(text, "eE");
}

static const char *read_whole(const char *text, int64_t *count)
{
    static const char no_count[] = "is no count; give a whole number, or - to leave it unchecked";
    struct written_number decimal;
    if (!read_decimal(text, &decimal))
        return no_count;
    const char *digits = decimal.digits.text;
    int length = (int)strlen(digits), whole = length + decimal.power;
    if (decimal.power > 0)
        return "has lost its last digits; format the column as whole numbers, and record it again";
    *count = 0;
    for (int i = 0; i < length; i++)
        if (i >= whole ? digits[i] != '0'
                       : __builtin_mul_overflow(*count, 10, count) ||
                             __builtin_add_overflow(*count, digits[i] - '0', count))
            return no_count;
    return NULL;
}

const char *csv_parse_count(const char *cell, int64_t *count)
{
    struct phrase plain;
    int64_t other;
    if (!ungroup(cell, &plain))
        return read_whole(cell, count);
    if (!read_whole(cell, &other))
        return "could have a decimal mark or a thousands mark; write the count with neither";
    return read_whole(plain.text, count);
}

const char *csv_parse_share(const char *cell, double *share, double *tolerance)
{
    struct phrase number;
    struct written_number decimal;
    strings_next(&cell, '%', &number);
    bool percentage = cell != NULL;
    if ((percentage && *cell) || !read_decimal(number.text, &decimal))
        return "is no share; give a number like 0.032 or 3.2%, or - to leave it unchecked";
    double digits = strtod(decimal.digits.text, NULL);
    double unit = pow(10, decimal.power - 2 * percentage);
    bool exact = decimal.scientific ? digits == 0 : !decimal.marked && !percentage;
    *share = digits * unit;
    *tolerance = exact ? 0 : unit / 2;
    if (!(*share - *tolerance <= 1) || *tolerance > 0.5)
        return "is more than 1; if the decimal mark was lost, record the table again";
    return NULL;
}

const char *csv_parse_truth(const char *cell, int64_t *truth)
{
    /* In pairs, with the words of spreadsheets in other languages. */
    static const char *const words[] = {"false",  "true",      "no",     "yes",  "0",     "1",
                                        "falsch", "wahr",      "faux",   "vrai", "falso", "vero",
                                        "falso",  "verdadero", "onwaar", "waar"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        *truth = (int64_t)(i % 2);
        if (strcasecmp(cell, words[i]) == 0)
            return NULL;
    }
    return "is neither true nor false; give one of them, or - to leave it unchecked";
}
