/* Every walk of an ensemble passes through here several times over, and the user's program should
 * be the slow side. So coordinates are written and read by hand, and not by printf and strtol. */
#include "moves/user/protocol.h"

#include "base/random.h"
#include "lattice/board.h"
#include "lattice/hypercubic.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 9, SITE_BYTES = 12 * MAX_DIM, EXCERPT = 60, NIBBLES = 16 };

static char *write_site(char *out, const int *coordinates, int dim)
{
    for (int axis = 0; axis < dim; axis++) {
        char digits[10];
        int count = 0;
        unsigned size = (unsigned)coordinates[axis];
        if (axis)
            *out++ = ',';
        if (coordinates[axis] < 0) {
            *out++ = '-';
            size = -size;
        }
        for (; size > 9; size /= 10)
            digits[count++] = (char)('0' + size % 10);
        *out++ = (char)('0' + size);
        while (count)
            *out++ = digits[--count];
    }
    return out;
}

static void add_site(struct text *out, char before, const int *coordinates, int dim)
{
    char block[SITE_BYTES] = {before};
    text_add_bytes(out, block,
                   (size_t)(write_site(block + (before != 0), coordinates, dim) - block));
}

void protocol_write_walk(const struct walk *walk, int dim, struct text *out)
{
    struct point site = walk->start;
    add_site(out, 0, site.x, dim);
    for (int i = 0; i < walk->length; i++) {
        point_step(&site, walk->steps[i]);
        add_site(out, ' ', site.x, dim);
    }
}

/* The step between two sites, or NO_DIRECTION. Without branches, which would be mispredicted. */
static inline int step_between(const int *from, const int *to, int dim)
{
    int64_t distance = 0;
    int step = 0;
    for (int axis = 0; axis < dim; axis++) {
        int64_t change = (int64_t)to[axis] - from[axis];
        distance += llabs(change);
        step += (change != 0) * direction_along(axis, change < 0);
    }
    return distance == 1 ? step : NO_DIRECTION;
}

void protocol_write_proposal(const int *sites, int dim, int steps, double probability,
                             struct text *out)
{
    char block[SITE_BYTES + BOARD_MAX_STEPS + NIBBLES + 2];
    bool weighted = probability != ERGOSAW_NO_PROBABILITY;
    bool valid = !weighted || (probability >= 0 && probability <= 1);
    block[0] = '=';
    char *end = write_site(block + 1, sites, dim);
    *end++ = ' ';
    for (int i = 0; i < steps; i++) {
        int step = step_between(sites + i * dim, sites + (i + 1) * dim, dim);
        valid &= step != NO_DIRECTION;
        *end++ = (char)('a' + step);
    }
    uint64_t bits;
    memcpy(&bits, &probability, sizeof bits);
    for (int i = 0; i < NIBBLES; i++)
        *end++ = (char)('a' + (bits >> 4 * i & 15));
    *end++ = ';';
    if (valid) {
        text_add_bytes(out, block, (size_t)(end - block));
        return;
    }
    for (int i = 0; i <= steps; i++)
        add_site(out, ' ', sites + i * dim, dim);
    text_printf(out, "%s%s;", weighted ? " @ " : "",
                weighted ? strings_format_real(probability).text : "");
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\r';
}

static inline const char *skip_blanks(const char *at)
{
    while (is_blank(*at))
        at++;
    return at;
}

static inline bool read_coordinate(const char **cursor, int *coordinate)
{
    const char *at = skip_blanks(*cursor);
    bool negative = *at == '-';
    const char *first = at += negative || *at == '+';
    unsigned size = 0;
    while (*at >= '0' && *at <= '9')
        size = 10 * size + (unsigned)(*at++ - '0');
    if (at == first || at - first > MAX_DIGITS)
        return false;
    *coordinate = negative ? -(int)size : (int)size;
    *cursor = at;
    return true;
}

bool protocol_read_coordinate(const char **cursor, int *coordinate)
{
    return read_coordinate(cursor, coordinate);
}

struct answer_reader {
    struct answer *answer;
    struct context *context;
    const char *at, *end;
    const char *proposal; /* where the present one began */
    int dim, steps;
};

static inline bool ends_sites(const struct answer_reader *reader, const char *at)
{
    return *at == ';' || *at == '@' || at == reader->end;
}

/* The text from a place up to the end of its proposal, safe to show. */
static struct phrase excerpt(const struct answer_reader *reader, const char *from)
{
    struct phrase shown = {""};
    int count = 0;
    for (; from < reader->end && *from != ';' && count < EXCERPT; from++)
        shown.text[count++] = *from >= ' ' && *from <= '~' ? *from : '?';
    if (from < reader->end && *from != ';')
        memcpy(shown.text + count, "...", 3);
    return shown;
}

static int refuse_site(const struct answer_reader *reader, const char *site)
{
    return context_fail(reader->context, ERGOSAW_EINPUT,
                        "it answered '%s' where a site should be; write each as %d whole numbers "
                        "with commas between, and send any other output to standard error",
                        excerpt(reader, site).text, reader->dim);
}

static inline bool read_site(struct answer_reader *reader, struct point *site)
{
    const char *at = reader->at;
    for (int axis = 0; axis < reader->dim; axis++)
        if ((axis && *at++ != ',') || !read_coordinate(&at, &site->x[axis]))
            return false;
    if (!is_blank(*at) && !ends_sites(reader, at))
        return false;
    reader->at = skip_blanks(at);
    return true;
}

static int read_brief(struct answer_reader *reader, struct proposed_walk *proposal, uint8_t *steps)
{
    int count = reader->steps;
    reader->at++;
    if (!read_site(reader, &proposal->start) || reader->end - reader->at < count + NIBBLES)
        return refuse_site(reader, reader->proposal + 1);
    /* A plug-in that writes over its process's memory may have spoilt the line. */
    const char *letters = reader->at;
    bool valid = true;
    for (int i = 0; i < count; i++)
        valid &= (steps[i] = (uint8_t)(letters[i] - 'a')) < 2 * reader->dim;
    uint64_t bits = 0;
    for (int i = 0; i < NIBBLES; i++)
        bits |= (uint64_t)((letters[count + i] - 'a') & 15) << 4 * i;
    double probability;
    memcpy(&probability, &bits, sizeof bits);
    proposal->weighted = probability >= 0;
    proposal->probability = rational_inexact(proposal->weighted ? probability : 0);
    reader->at += count + NIBBLES;
    return valid ? ERGOSAW_OK : refuse_site(reader, reader->proposal + 1);
}

static int read_sites(struct answer_reader *reader, struct point *start, uint8_t *steps)
{
    if (!read_site(reader, start))
        return refuse_site(reader, reader->at);
    struct point sites[2] = {*start};
    long count = 0, broken = -1;
    for (; !ends_sites(reader, reader->at); count++) {
        struct point *site = &sites[(count + 1) % 2];
        if (!read_site(reader, site))
            return refuse_site(reader, reader->at);
        int step = step_between(sites[count % 2].x, site->x, reader->dim);
        if (step == NO_DIRECTION && broken < 0)
            broken = count;
        if (count < reader->steps)
            steps[count] = (uint8_t)step;
    }
    if (count != reader->steps)
        return context_fail(reader->context, ERGOSAW_EINPUT,
                            "its proposal '%s' has the wrong length, %ld site%s and not %d; give "
                            "every site, and put ';' between proposals",
                            excerpt(reader, reader->proposal).text, count + 1, count ? "s" : "",
                            reader->steps + 1);
    if (broken >= 0)
        return context_fail(reader->context, ERGOSAW_EINPUT,
                            "its proposal '%s' has a broken bond: sites %ld and %ld, counted from "
                            "0, are not neighbours; correct the move",
                            excerpt(reader, reader->proposal).text, broken, broken + 1);
    return ERGOSAW_OK;
}

static int read_probability(struct answer_reader *reader, struct rational *probability)
{
    struct answer *answer = reader->answer;
    char *last = answer->last_text.text;
    const char *from = skip_blanks(reader->at + 1);
    size_t length = strcspn(from, ";");
    reader->at = from + length;
    bool valid = length && length < sizeof answer->last_text && ends_sites(reader, reader->at);
    if (valid && (last[length] || memcmp(last, from, length) != 0)) {
        memcpy(last, from, length);
        last[length] = '\0';
        valid = rational_parse(last, &answer->last_probability);
    }
    *probability = answer->last_probability;
    if (valid && probability->value >= 0)
        return ERGOSAW_OK;
    answer->last_text = (struct phrase){""};
    return context_fail(reader->context, ERGOSAW_EINPUT,
                        "it gave the probability '%s', which is %s; write one like 0.25 or 1/6",
                        excerpt(reader, from).text, valid ? "negative" : "no number");
}

static int read_proposal(struct answer_reader *reader, struct proposed_walk *proposal,
                         uint8_t *steps)
{
    *proposal = (struct proposed_walk){0};
    reader->proposal = reader->at;
    if (*reader->at == '=' && reader->answer->takes_brief)
        return read_brief(reader, proposal, steps);
    int status = read_sites(reader, &proposal->start, steps);
    proposal->weighted = *reader->at == '@';
    return status || !proposal->weighted ? status
                                         : read_probability(reader, &proposal->probability);
}

static int check_total(const struct answer *answer, struct context *context)
{
    double rough = 0;
    for (size_t i = 0; i < answer->count; i++)
        rough += answer->proposals[i].probability.value;
    struct rational total = rational_make(0, 1);
    for (size_t i = 0; rough > 1 - 1e-9 && i < answer->count; i++)
        if (answer->proposals[i].weighted)
            total = rational_add(total, answer->proposals[i].probability);
    if (rough < 2 && rational_compare(total, rational_make(1, 1)) <= 0)
        return ERGOSAW_OK;
    return context_fail(context, ERGOSAW_EINPUT,
                        "its probabilities sum to %.15g, which is more than 1; %s", rough,
                        rough < 1.001 ? "if they are rounded, write fractions like 1/6"
                                      : "correct them, counting the rejected proposals too");
}

int answer_read(struct answer *answer, struct context *context, const char *line, size_t length,
                int dim, int steps)
{
    struct answer_reader reader = {answer, context, line, line + length, line, dim, steps};
    answer->count = 0;
    while ((reader.at = skip_blanks(reader.at)) < reader.end) {
        if (*reader.at == ';') {
            reader.at++;
            continue;
        }
        size_t count = answer->count++;
        if (!array_reserve(&answer->proposals, &answer->capacity, count + 1,
                           sizeof *answer->proposals) ||
            !array_reserve(&answer->steps, &answer->steps_capacity, (count + 1) * (size_t)steps + 1,
                           1))
            return context_no_memory(context);
        int status = read_proposal(&reader, &answer->proposals[count],
                                   answer->steps + count * (size_t)steps);
        if (status)
            return status;
    }
    return check_total(answer, context);
}

uint64_t answer_fingerprint(const struct answer *answer, int steps)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < answer->count; i++) {
        uint64_t hash = 1;
        for (int axis = 0; axis < MAX_DIM; axis++)
            hash = random_mix(hash + (uint64_t)answer->proposals[i].start.x[axis]);
        for (int k = 0; k < steps; k++)
            hash = random_mix(hash + answer->steps[i * (size_t)steps + (size_t)k]);
        sum += hash;
    }
    return sum;
}

void answer_free(struct answer *answer)
{
    free(answer->proposals);
    free(answer->steps);
    *answer = (struct answer){0};
}
