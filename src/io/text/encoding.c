#include "io/text/encoding.h"

#include "io/value/format.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

struct decoder {
    const unsigned char *at, *end;
    int width; /* of a code unit, in bytes */
    bool big_endian;
};

/* Wide encodings show in a byte-order mark, or in the zero bytes of the first character. */
static void detect(struct decoder *decoder)
{
    const unsigned char *byte = decoder->at;
    size_t count = (size_t)(decoder->end - byte);
    decoder->width = 1;
    if (count < 2 || count % 2)
        return;
    bool big = byte[0] == 0 || (byte[0] == 0xfe && byte[1] == 0xff);
    if (!big && byte[1] != 0 && !(byte[0] == 0xff && byte[1] == 0xfe))
        return;
    decoder->big_endian = big;
    decoder->width = count % 4 == 0 && !byte[big ? 0 : 2] && !byte[big ? 1 : 3] ? 4 : 2;
}

static uint32_t next_character(struct decoder *decoder)
{
    const unsigned char *byte = decoder->at;
    uint32_t point = 0;
    if (decoder->width > 1 || byte[0] < 0x80) {
        for (int i = 0; i < decoder->width; i++)
            point = point << 8 | byte[decoder->big_endian ? i : decoder->width - 1 - i];
        decoder->at += decoder->width;
        return point;
    }
    char sequence[5] = {0};
    memcpy(sequence, byte, decoder->end - byte < 4 ? (size_t)(decoder->end - byte) : 4);
    int length = utf8_length(sequence);
    decoder->at += length ? length : 1;
    if (!length) /* Windows-1252, whose dashes are not where Latin-1 would have them */
        return byte[0] == 0x96 || byte[0] == 0x97 ? '-' : byte[0];
    point = byte[0] & (0x7fU >> length);
    for (int i = 1; i < length; i++)
        point = point << 6 | (byte[i] & 0x3f);
    return point;
}

static char superscript_digit(uint32_t point)
{
    if (point == 0xb9)
        return '1';
    if (point == 0xb2 || point == 0xb3)
        return (char)('0' + point - 0xb0);
    return point == 0x2070 || (point >= 0x2074 && point <= 0x2079) ? (char)('0' + point - 0x2070)
                                                                   : '\0';
}

/* The plain form of a character, or NUL for one that does not show. */
static char plain(uint32_t point)
{
    static const struct {
        uint32_t first, last;
        char form;
    } forms[] = {
        {'\v', '\r', '\n'},    {0x1a, 0x1a, '\0'},     {0xa0, 0xa0, ' '},
        {0xb7, 0xb7, '*'},     {0x2000, 0x200a, ' '},  {0x200b, 0x200f, '\0'},
        {0x2010, 0x2015, '-'}, {0x2018, 0x201f, '"'},  {0x2028, 0x2029, '\n'},
        {0x202f, 0x202f, ' '}, {0x2060, 0x2060, '\0'}, {0x2212, 0x2212, '-'},
        {0x22c5, 0x22c5, '*'}, {0x3000, 0x3000, ' '},  {0xfeff, 0xfeff, '\0'},
    };
    if (point >= 0xff01 && point <= 0xff5e) /* full-width forms */
        point -= 0xfee0;
    if ((point >= ' ' && point < 0x7f) || point == '\t' || point == '\n')
        return (char)point;
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (point >= forms[i].first && point <= forms[i].last)
            return forms[i].form;
    return '?';
}

bool encoding_decode(const void *bytes, size_t count, struct text *out)
{
    struct decoder decoder = {.at = bytes, .end = (const unsigned char *)bytes + count};
    detect(&decoder);
    text_add(out, "");
    for (uint32_t point, previous = 0; decoder.at < decoder.end; previous = point) {
        if ((point = next_character(&decoder)) == 0)
            return false;
        char digit = superscript_digit(point), form = digit ? digit : plain(point);
        if (!digit != !superscript_digit(previous))
            text_add_char(out, digit ? '^' : ' ');
        if (form && !(point == '\n' && previous == '\r'))
            text_add_char(out, form);
    }
    return true;
}

bool span_next_line(struct span *rest, struct span *line)
{
    if (rest->from == rest->to)
        return false;
    const char *end = memchr(rest->from, '\n', (size_t)(rest->to - rest->from));
    *line = (struct span){rest->from, end ? end : rest->to};
    rest->from = end ? end + 1 : rest->to;
    return true;
}

struct span span_trim(struct span span, const char *characters)
{
    while (span.from < span.to && strchr(characters, *span.from))
        span.from++;
    while (span.from < span.to && strchr(characters, span.to[-1]))
        span.to--;
    return span;
}

struct span span_content(struct span line)
{
    static const char *const errors[] = {"#N/A",  "#REF!",  "#DIV/0!", "#VALUE!",
                                         "#NUM!", "#NAME?", "#NULL!"};
    const char *comment = span_find(line, "#");
    /* A spreadsheet's error stands for a lost value, so it must be seen. */
    for (size_t i = 0; comment && i < COUNT_OF(errors); i++)
        if (span_starts((struct span){comment, line.to}, errors[i]))
            comment = NULL;
    return span_trim((struct span){line.from, comment ? comment : line.to}, " \t");
}

const char *span_find(struct span span, const char *characters)
{
    const char *first = NULL;
    for (; *characters; characters++) {
        const char *found = memchr(span.from, *characters, (size_t)(span.to - span.from));
        if (found)
            first = span.to = found;
    }
    return first;
}

bool span_starts(struct span span, const char *word)
{
    size_t length = strlen(word);
    return (size_t)span_length(span) >= length && strncasecmp(span.from, word, length) == 0;
}

bool span_is(struct span span, const char *word)
{
    return (size_t)span_length(span) == strlen(word) && span_starts(span, word);
}

/* Reads an optional sign, then digits with at most one point if `decimals` counts them. */
static bool read_digits(struct span *span, double *value, int *decimals)
{
    bool negative = span_starts(*span, "-"), pointed = false, any = false;
    span->from += negative || span_starts(*span, "+");
    for (*value = 0; span->from < span->to; span->from++) {
        char c = *span->from;
        if (isdigit((unsigned char)c)) {
            *value = *value * 10 + (negative ? '0' - c : c - '0');
            any = true;
            if (pointed)
                ++*decimals;
        } else if (decimals && !pointed && (c == '.' || c == ',')) {
            pointed = true;
        } else {
            break;
        }
    }
    return any;
}

bool span_number(struct span span, double *number)
{
    int decimals = 0;
    double exponent = 0;
    if (!read_digits(&span, number, &decimals))
        return false;
    if (span_starts(span, "e") || span_starts(span, "d")) { /* Fortran writes 1.0D+00 */
        span.from++;
        if (!read_digits(&span, &exponent, NULL))
            return false;
    }
    *number *= pow(10, exponent - decimals);
    return span.from == span.to && isfinite(*number);
}
