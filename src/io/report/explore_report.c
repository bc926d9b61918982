#include "io/report/explore_report.h"

#include <string.h>

enum { BRIEF_STEPS = 100 };

void explore_report_put_walk(ergosaw_value *parent, const struct walk *walk,
                             const struct space *space)
{
    describe_walk(parent, "walk", walk, space);
    if (space_start_varies(space))
        describe_point(parent, "start", &walk->start, space->geometry.dim);
}

void explore_report_name_walk(const ergosaw_value *object, bool brief, struct text *out)
{
    const char *letters = value_string(object, "walk");
    if (value_has(object, "start")) {
        format_cell(ergosaw_value_get(object, "start"), out);
        text_add_char(out, ':');
    }
    if (brief && strlen(letters) > BRIEF_STEPS)
        text_printf(out, "%.60s...", letters);
    else
        text_add(out, letters);
}

static void put_known(ergosaw_value *result, const char *key, bool known, bool truth)
{
    if (known)
        value_put_boolean(result, key, truth);
    else
        value_put_null(result, key);
}

static void put_count(ergosaw_value *result, const char *key, bool known, size_t count)
{
    if (known)
        value_put_integer(result, key, (int64_t)count);
    else
        value_put_null(result, key);
}

static void put_search(ergosaw_value *result, const struct exploration *exploration)
{
    const struct move_set *moves = &exploration->forth.model.moves;
    const struct search_tree *own =
        exploration->closed == &exploration->forth ? exploration->closed : NULL;
    value_put_boolean(result, "closed", own != NULL);
    put_count(result, "size", own != NULL, exploration->size);
    put_count(result, "reachable", own != NULL, exploration->forth.set.count);
    value_put_integer(result, "visited", (int64_t)exploration_visited(exploration));
    put_known(result, "reversible", !moves->user, moves_reversible(moves));
}

void explore_report_put_class(ergosaw_value *result, const struct exploration *exploration,
                              bool decided)
{
    put_known(result, "reaches_rod", decided || exploration->found, exploration->found);
    put_search(result, exploration);
    put_known(result, "frozen", decided || exploration->forth.set.count > 1,
              exploration->forth.set.count == 1);
    value_put_boolean(result, "has_rod", exploration->rod.steps != NULL);
    value_put_boolean(result, "decided", decided);
}

void explore_report_put_path(ergosaw_value *result, const struct exploration *exploration,
                             bool decided)
{
    put_known(result, "found", decided, exploration->found);
    put_count(result, "length", decided && exploration->found, exploration->path_length);
    put_search(result, exploration);
    ergosaw_value *path = decided ? value_put_list(result, "path") : value_put_null(result, "path");
    for (size_t i = 0; decided && i < exploration->path_length; i++) {
        ergosaw_value *entry = value_put_object(path, NULL);
        value_put_string(entry, "move", exploration->path[i].move);
        explore_report_put_walk(entry, exploration_walk(exploration, i),
                                &exploration->forth.model.space);
    }
}

static void put_amount(struct text *out, int64_t count, const char *noun)
{
    text_printf(out, "%s %s%s", strings_format_count(count).text, noun, count == 1 ? "" : "s");
}

/* The model on one line, then the walk and a colon. */
static void put_heading(const ergosaw_value *result, struct text *out)
{
    text_add(out, result->first ? "" : "\n");
    describe_text(result, true, out);
    text_add_char(out, '\n');
    explore_report_name_walk(result, true, out);
    text_add(out, ": ");
}

static void put_closed(const ergosaw_value *result, struct text *out)
{
    int64_t size = value_integer(result, "size"), reachable = value_integer(result, "reachable");
    if (reachable == 1) {
        text_add(out, "it is frozen, with no move at all");
        return;
    }
    text_add(out, size == reachable ? "its class is closed, with " : "its class has ");
    put_amount(out, size, "walk");
    if (size != reachable)
        text_printf(out, ", of the %s that it can reach", strings_format_count(reachable).text);
}

static void put_undecided(const ergosaw_value *result, struct text *out)
{
    text_add(out, "undecided after ");
    put_amount(out, value_integer(result, "visited"), "walk");
}

static void explore_text(const ergosaw_value *result, struct text *out)
{
    bool reaches = value_integer(result, "reaches_rod"), closed = value_integer(result, "closed");
    if (result->several) {
        explore_report_name_walk(result, true, out);
        text_add(out, ": ");
    } else {
        put_heading(result, out);
    }
    if (reaches)
        text_add(out, "reaches the rod");
    else if (closed && value_integer(result, "has_rod"))
        text_add(out, "trapped, cannot reach the rod");
    bool more = closed || !value_integer(result, "decided");
    if (more && (reaches || (closed && value_integer(result, "has_rod"))))
        text_add(out, closed ? "; " : "; the size of its class is ");
    if (closed)
        put_closed(result, out);
    else if (more)
        put_undecided(result, out);
    text_add_char(out, '\n');
}

/* A line for each entry of a list of {move, walk}. */
static void put_moves(const ergosaw_value *list, bool numbered, struct text *out)
{
    size_t count = ergosaw_value_length(list), width = 0;
    int digits = (int)strlen(strings_format_count((int64_t)count).text) + 2;
    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(value_string(ergosaw_value_at(list, i), "move"));
        width = length > width ? length : width;
    }
    for (size_t i = 0; i < count; i++) {
        const ergosaw_value *entry = ergosaw_value_at(list, i);
        if (numbered)
            text_printf(out, "%*zu", digits, i + 1);
        text_printf(out, "  %-*s  ", (int)width, value_string(entry, "move"));
        explore_report_name_walk(entry, false, out);
        text_add_char(out, '\n');
    }
}

static void path_text(const ergosaw_value *result, struct text *out)
{
    put_heading(result, out);
    if (!value_has(result, "found")) {
        put_undecided(result, out);
        text_add_char(out, '\n');
        return;
    }
    bool found = value_integer(result, "found");
    if (found)
        put_amount(out, value_integer(result, "length"), "move");
    text_add(out, found ? " to " : "no path to ");
    if (value_has(result, "to"))
        explore_report_name_walk(ergosaw_value_get(result, "to"), true, out);
    else
        text_add(out, "the rod");
    if (found && value_integer(result, "shortest"))
        text_add(out, ", the fewest possible");
    text_add(out, found ? "" : "; ");
    if (value_integer(result, "closed"))
        put_closed(result, out);
    else if (!found)
        text_add(out, "the class of that walk is closed, and lacks this one");
    text_add_char(out, '\n');
    put_moves(ergosaw_value_get(result, "path"), true, out);
}

static void moves_text(const ergosaw_value *result, struct text *out)
{
    int64_t count = value_integer(result, "count");
    put_heading(result, out);
    put_amount(out, count, "neighbour");
    text_add(out, count ? "\n" : "; it is frozen\n");
    put_moves(ergosaw_value_get(result, "neighbours"), false, out);
}

static void put_subject(const ergosaw_value *result, struct tsv_row *row)
{
    describe_columns(result, row);
    tsv_put_members(row, result, (const char *const[]){"start", "walk", NULL});
}

static void explore_row(const ergosaw_value *result, struct tsv_row *row)
{
    put_subject(result, row);
    tsv_put_members(row, result,
                    (const char *const[]){"reaches_rod", "closed", "size", "reachable", "visited",
                                          "reversible", NULL});
}

/* A row for each entry of a list of {move, walk}, or one blank row for an empty list. */
static void put_move_rows(const ergosaw_value *result, const char *figure, const char *key,
                          struct tsv_row *row)
{
    const ergosaw_value *list = ergosaw_value_get(result, key);
    for (size_t i = 0; i == 0 || i < ergosaw_value_length(list); i++) {
        const ergosaw_value *entry = ergosaw_value_at(list, i);
        ergosaw_value index = {.type = entry ? ERGOSAW_INTEGER : ERGOSAW_NULL,
                               .integer = (int64_t)i + 1};
        put_subject(result, row);
        tsv_put(row, figure, ergosaw_value_get(result, figure));
        tsv_put(row, "index", &index);
        tsv_put(row, "move", ergosaw_value_get(entry, "move"));
        tsv_put(row, "result_start", ergosaw_value_get(entry, "start"));
        tsv_put(row, "result", ergosaw_value_get(entry, "walk"));
        tsv_end_row(row);
    }
}

static void path_rows(const ergosaw_value *result, struct tsv_row *row)
{
    put_move_rows(result, "found", "path", row);
}

static void moves_rows(const ergosaw_value *result, struct tsv_row *row)
{
    put_move_rows(result, "count", "neighbours", row);
}

const struct layout explore_layout = {"explore", explore_text, explore_row};
const struct layout path_layout = {"path", path_text, path_rows};
const struct layout moves_layout = {"moves", moves_text, moves_rows};
