#include "io/walks/notation.h"

#include "io/walks/sites.h"
#include "lattice/hypercubic.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* The symbol of each direction. LatPack's relative letters name the directions of a frame that is
 * carried along the walk, in which nothing goes back. */
static const struct {
    const char *name, *alias, *symbols;
} TABLE[] = {
    [NOTATION_PAPER] = {"paper", "compass", DIRECTION_LETTERS},
    [NOTATION_LATPACK] = {"latpack", "cpsp", "FBRLUD"},
    [NOTATION_LATPACK_RELATIVE] = {"latpack-relative", "cpsp-relative", "F RLUD"},
    [NOTATION_LATTICEPROTEINS] = {"latticeproteins", "udlr", "RLUD"},
    [NOTATION_HPSANDBOX] = {"hpsandbox", NULL, "1302"},
    [NOTATION_PROSPR] = {"prospr", NULL, NULL},
    [NOTATION_SITES] = {"sites", NULL, NULL},
    [NOTATION_COORDINATES] = {"coordinates", "csv", NULL},
    [NOTATION_XYZ] = {"xyz", NULL, NULL},
    [NOTATION_PDB] = {"pdb", NULL, NULL},
    [NOTATION_LETTERS] = {"letters", "plain", DIRECTION_LETTERS},
    [NOTATION_AXES] = {"axes", NULL, NULL},
    [NOTATION_AUTO] = {"auto", NULL, NULL},
};

static const char AXES[] = "xyz";

const char *notation_name(enum notation notation)
{
    return TABLE[notation].name;
}

const char *notation_row_name(int row)
{
    return row < NOTATION_AUTO ? TABLE[row].name : NULL;
}

int notation_find(struct context *context, const char *option, const char *name,
                  enum notation *notation)
{
    struct suggestion suggestion = {.typed = name};
    for (int i = 0; i <= NOTATION_AUTO; i++) {
        *notation = (enum notation)i;
        if (strcasecmp(name, TABLE[i].name) == 0 ||
            (TABLE[i].alias && strcasecmp(name, TABLE[i].alias) == 0))
            return ERGOSAW_OK;
        strings_consider(&suggestion, TABLE[i].name);
    }
    struct text known = {0};
    for (int i = 0; i < NOTATION_AUTO; i++)
        text_printf(&known, "%s%s", i ? ", " : "", TABLE[i].name);
    context_explain(context, "--%s cannot be '%s'; did you mean '%s'? The notations are %s", option,
                    name, suggestion.nearest, text_string(&known));
    text_free(&known);
    return ERGOSAW_EINPUT;
}

struct parser {
    struct span line, rest;
    enum notation notation;
    struct walk *walk;
    struct context *context; /* NULL while only trying */
};

/* Explains a fault at the present place, and returns false. */
static bool refuse(const struct parser *parser, const char *format, ...) PRINTF_LIKE(2, 3);
static bool refuse(const struct parser *parser, const char *format, ...)
{
    if (!parser->context)
        return false;
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    context_explain(parser->context, "cannot read '%.*s%s' at character %d: %s",
                    SPAN_QUOTE(parser->line), span_length(parser->line) > 40 ? "..." : "",
                    (int)(parser->rest.from - parser->line.from) + 1, cause);
    return false;
}

static bool refuse_length(const struct parser *parser)
{
    return refuse(parser, "the walk goes past the limit of %s steps; take a shorter one",
                  strings_format_count(BOARD_MAX_STEPS).text);
}

static int peek(const struct parser *parser)
{
    return parser->rest.from < parser->rest.to ? (unsigned char)*parser->rest.from : 0;
}

static bool accept(struct parser *parser, const char *word)
{
    bool there = peek(parser) == *word && span_starts(parser->rest, word);
    parser->rest.from += there ? strlen(word) : 0;
    return there;
}

static void skip(struct parser *parser, const char *characters)
{
    while (peek(parser) && strchr(characters, peek(parser)))
        parser->rest.from++;
}

/* Passes blanks, separators and the spacing commands of TeX. */
static void skip_filler(struct parser *parser)
{
    static const char *const commands[] = {"\\,",    "\\;",    "\\!",     "\\ ",
                                           "\\cdot", "\\left", "\\right", "\\quad"};
    for (const char *before = NULL; before != parser->rest.from && !isalpha(peek(parser));) {
        before = parser->rest.from;
        skip(parser, " \t,*~$'\"");
        for (size_t i = 0; i < COUNT_OF(commands); i++)
            accept(parser, commands[i]);
    }
}

static bool add_step(struct parser *parser, int direction)
{
    if (parser->walk->length == BOARD_MAX_STEPS)
        return refuse_length(parser);
    parser->walk->steps[parser->walk->length++] = (uint8_t)direction;
    return true;
}

static bool read_symbol(struct parser *parser)
{
    const char *symbols = TABLE[parser->notation].symbols;
    bool paper = parser->notation == NOTATION_PAPER;
    bool negative = paper && accept(parser, "-");
    bool with_sign = negative || (paper && accept(parser, "+"));
    if (with_sign)
        skip(parser, " ");
    int c = peek(parser);
    const char *axis = paper && c ? strchr(AXES, tolower(c)) : NULL;
    const char *symbol = isalnum(c) ? strchr(symbols, toupper(c)) : NULL;
    if (with_sign && !axis)
        return refuse(parser, "a sign needs x, y or z after it, as in (-y)");
    if (!axis && !symbol)
        return refuse(parser,
                      "'%c' is no step of the %s notation, which has %s; correct it, or give "
                      "another --notation",
                      c, TABLE[parser->notation].name,
                      paper ? "E W N S U D and (x), (-y)" : symbols);
    parser->rest.from++;
    return add_step(parser,
                    axis ? direction_along((int)(axis - AXES), negative) : (int)(symbol - symbols));
}

/* Reads the power, if there is one, of the steps from index `first` on. */
static bool read_power(struct parser *parser, int first)
{
    bool bare = isdigit(peek(parser)), braced = false;
    if (!bare) {
        skip(parser, " ");
        if (!accept(parser, "^") && !accept(parser, "**"))
            return true;
        skip(parser, " ");
        braced = accept(parser, "{") || accept(parser, "(");
        skip(parser, " ");
    }
    if (!isdigit(peek(parser)))
        return refuse(parser, "a power needs a whole number, as in E^2 or E^{12}");
    struct walk *walk = parser->walk;
    int power = 0, period = walk->length - first;
    for (; isdigit(peek(parser)); parser->rest.from++)
        if ((power = power * 10 + peek(parser) - '0') > BOARD_MAX_STEPS)
            return refuse_length(parser);
    skip(parser, " ");
    if (braced && !accept(parser, "}") && !accept(parser, ")"))
        return refuse(parser, "the bracket round a power is not closed; write it like E^{12}");
    int length = first + period * power;
    if (length > BOARD_MAX_STEPS)
        return refuse_length(parser);
    for (int i = walk->length; i < length; i++)
        walk->steps[i] = walk->steps[i - period];
    walk->length = length;
    return true;
}

/* Letters, with powers and brackets. */
static bool read_letters(struct parser *parser)
{
    static const char openers[] = "([{", closers[] = ")]}";
    struct {
        int first;
        char closer;
    } open[MAX_NESTING];
    int depth = 0;
    for (skip_filler(parser); peek(parser); skip_filler(parser)) {
        int c = peek(parser), first = parser->walk->length;
        const char *opener = strchr(openers, c);
        if (opener) {
            if (depth == MAX_NESTING)
                return refuse(parser, "brackets nest past the limit of %d; use fewer", MAX_NESTING);
            open[depth].first = first;
            open[depth++].closer = closers[opener - openers];
            parser->rest.from++;
            continue;
        }
        if (strchr(closers, c)) {
            if (depth == 0 || open[--depth].closer != c)
                return refuse(parser, "this '%c' closes no bracket; check the brackets", c);
            first = open[depth].first;
            parser->rest.from++;
        } else if (!read_symbol(parser)) {
            return false;
        }
        if (!read_power(parser, first))
            return false;
    }
    return depth == 0 ||
           refuse(parser, "a '%c' is missing; close the bracket", open[depth - 1].closer);
}

/* HPSandbox's digits or prospr's signed axes, bare or as a list. */
static bool read_numbers(struct parser *parser)
{
    bool listed = accept(parser, "[") || accept(parser, "(");
    for (skip(parser, " \t,"); peek(parser) && !strchr("])", peek(parser)); skip(parser, " \t,")) {
        if (parser->notation == NOTATION_HPSANDBOX) {
            if (!read_symbol(parser))
                return false;
            continue;
        }
        bool negative = accept(parser, "-");
        if (!negative)
            accept(parser, "+");
        int axis = peek(parser) - '1';
        bool known = axis >= 0 && axis < MAX_DIM;
        parser->rest.from += known;
        if (!known || isdigit(peek(parser)))
            return refuse(parser,
                          "a prospr step is an axis from 1 to %d with its sign, as in [1,2,-1]; "
                          "correct it, or give another --notation",
                          MAX_DIM);
        if (!add_step(parser, direction_along(axis, negative)))
            return false;
    }
    if (listed != (accept(parser, "]") || accept(parser, ")")) || peek(parser))
        return refuse(parser, "a list needs one pair of brackets or none; check the brackets");
    return true;
}

/* Turns LatPack's frame, which lists where each relative direction points, to face one of them. */
static void turn_frame(uint8_t *frame, int relative)
{
    uint8_t ahead = frame[0], behind = frame[1];
    if (relative < 2)
        return;
    frame[0] = frame[relative];
    frame[1] = frame[direction_opposite(relative)];
    frame[relative] = behind;
    frame[direction_opposite(relative)] = ahead;
}

static bool read_prefix(struct parser *parser, struct written *written)
{
    const char *colon = span_find(parser->rest, ":");
    if (!colon)
        return true;
    struct span site = span_trim((struct span){parser->rest.from, colon}, " \t()");
    struct phrase copy;
    snprintf(copy.text, sizeof copy.text, "%.*s", span_length(site), site.from);
    if ((size_t)span_length(site) >= sizeof copy.text ||
        !point_parse(copy.text, &written->walk.start, &written->dim) || written->dim < MIN_DIM)
        return refuse(parser, "what comes before ':' must be the first site, as in 0,1:WSEE");
    written->prefixed = true;
    parser->rest = span_trim((struct span){colon + 1, parser->rest.to}, " \t");
    return true;
}

/* Reads a line in one notation. `reached` receives how far that went. */
static bool parse(struct context *context, struct span line, enum notation notation,
                  struct written *written, const char **reached)
{
    struct walk *walk = &written->walk;
    struct parser parser = {line, line, notation, walk, context};
    *written = (struct written){.walk.steps = walk->steps, .notation = notation};
    if (notation == NOTATION_SITES) {
        bool listed = sites_listed(line);
        *reached = listed ? line.to + 1 : line.from;
        return (listed || context) && sites_read_line(context, line, written);
    }
    bool numbers = notation == NOTATION_HPSANDBOX || notation == NOTATION_PROSPR;
    bool read = read_prefix(&parser, written) &&
                (numbers ? read_numbers(&parser) : read_letters(&parser)) &&
                (walk->length > 0 || refuse(&parser, "the walk has no steps; give at least one"));
    *reached = parser.rest.from;
    uint8_t frame[] = {0, 1, 2, 3, 4, 5};
    for (int i = 0; read && notation == NOTATION_LATPACK_RELATIVE && i < walk->length; i++) {
        turn_frame(frame, walk->steps[i]);
        walk->steps[i] = frame[0];
    }
    return read;
}

/* A list of sites is all digits too, but nobody writes steps with its two kinds of separator. */
static unsigned narrow(struct span line, unsigned candidates)
{
    unsigned sites = 1U << NOTATION_SITES;
    return candidates & sites && sites_listed(line) ? sites : candidates;
}

unsigned notation_readers(struct span line, unsigned candidates, struct written *scratch)
{
    unsigned readers = 0;
    const char *reached;
    for (unsigned left = narrow(line, candidates); left; left &= left - 1)
        if (parse(NULL, line, (enum notation)__builtin_ctz(left), scratch, &reached))
            readers |= left & -left;
    return readers;
}

static int refuse_ambiguous(struct context *context, struct span line, unsigned readers,
                            struct written *scratch)
{
    struct text options = {0};
    const char *reached;
    for (unsigned left = readers; left; left &= left - 1) {
        parse(NULL, line, (enum notation)__builtin_ctz(left), scratch, &reached);
        struct walk head = scratch->walk;
        head.length = head.length < 12 ? head.length : 12;
        text_printf(&options, "%s--notation %s (",
                    left == readers     ? ""
                    : left & (left - 1) ? ", "
                                        : " or ",
                    TABLE[scratch->notation].name);
        walk_spell(&head, &HYPERCUBIC_LATTICE, &options);
        text_add(&options, head.length < scratch->walk.length ? "...)" : ")");
    }
    context_explain(context, "'%.*s' is ambiguous, as tools differ on what it means; give %s",
                    SPAN_QUOTE(line), text_string(&options));
    text_free(&options);
    return ERGOSAW_EINPUT;
}

int notation_read(struct context *context, struct span line, unsigned candidates,
                  struct written *written)
{
    uint8_t steps[BOARD_MAX_STEPS];
    struct written other = {.walk.steps = steps};
    enum notation likeliest = NOTATION_PAPER;
    const char *furthest = NULL, *reached;
    unsigned readers = 0;
    bool differ = false;
    for (unsigned left = narrow(line, candidates); left; left &= left - 1) {
        enum notation notation = (enum notation)__builtin_ctz(left);
        if (parse(NULL, line, notation, readers ? &other : written, &reached)) {
            differ |= readers && (other.walk.length != written->walk.length ||
                                  walk_compare(&other.walk, &written->walk) != 0);
            readers |= 1U << notation;
        } else if (!furthest || reached > furthest) {
            furthest = reached;
            likeliest = notation;
        }
    }
    if (!readers)
        return parse(context, line, likeliest, written, &reached) ? ERGOSAW_OK : ERGOSAW_EINPUT;
    return differ ? refuse_ambiguous(context, line, readers, written) : ERGOSAW_OK;
}

static void write_run(enum notation notation, int step, int run, bool first, struct text *out)
{
    if (notation == NOTATION_AXES)
        text_printf(out, "(%s%c)", direction_sign(step) < 0 ? "-" : "", AXES[direction_axis(step)]);
    else if (notation == NOTATION_PROSPR)
        text_printf(out, "%s%d", first ? "" : ",",
                    direction_sign(step) * (direction_axis(step) + 1));
    else
        text_printf(out, "%s%c", notation == NOTATION_PAPER && !first ? " " : "",
                    TABLE[notation].symbols[step]);
    if (run > 1)
        text_printf(out, "^%d", run);
}

int notation_write(struct context *context, const struct walk *walk, enum notation notation,
                   struct text *out)
{
    int directions = TABLE[notation].symbols     ? (int)strlen(TABLE[notation].symbols)
                     : notation == NOTATION_AXES ? 2 * (int)strlen(AXES)
                                                 : MAX_DIRECTIONS;
    bool powers = notation == NOTATION_PAPER || notation == NOTATION_AXES;
    uint8_t frame[] = {0, 1, 2, 3, 4, 5};
    text_add(out, notation == NOTATION_PROSPR ? "[" : "");
    for (int i = 0, run; i < walk->length; i += run) {
        int step = walk->steps[i];
        for (run = 1; powers && i + run < walk->length && walk->steps[i + run] == step;)
            run++;
        bool relative = notation == NOTATION_LATPACK_RELATIVE && step < directions;
        if (step >= directions || (relative && step == frame[1]))
            return context_fail(
                context, ERGOSAW_EINPUT,
                "the %s notation cannot write step %d (%c)%s; take another notation",
                TABLE[notation].name, i + 1, DIRECTION_LETTERS[step],
                relative ? ", as it starts facing east and has no step back" : "");
        if (relative) {
            step = (int)((uint8_t *)memchr(frame, step, sizeof frame) - frame);
            turn_frame(frame, step);
        }
        write_run(notation, step, run, i == 0, out);
    }
    text_add(out, notation == NOTATION_PROSPR ? "]" : "");
    return text_check(out, context);
}
