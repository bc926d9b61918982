/* `classes` and `count` for people: the verdict first, then the figures, then the trapped walks. */
#include "io/report/classes_text.h"

#include "io/draw/ascii.h"
#include "io/report/classes_wording.h"
#include "io/report/describe.h"

#include <string.h>

enum { WITNESSES_SHOWN = 8, LEVELS_SHOWN = 60 };

static double share_outside(const ergosaw_value *result)
{
    return value_real(result, "outside") / value_real(result, "walks");
}

static void write_table_row(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *weights = ergosaw_value_get(result, "S");
    const ergosaw_value *witness = ergosaw_value_at(ergosaw_value_get(result, "witnesses"), 0);
    bool lifted = ergosaw_value_get(result, "translation_index") != NULL;
    if (result->first) {
        describe_text(result, false, out);
        text_printf(out, "\n%3s  %-11s %15s %8s %7s %8s %7s", "N", "verdict", "walks", "classes",
                    "frozen", "outside", "R_N");
        for (size_t i = 0; i < ergosaw_value_length(weights); i++)
            text_printf(out, " %9s", weight_name(ergosaw_value_at(weights, i)).text);
        text_add(out, lifted ? " index  witness\n" : "  witness\n");
    }
    text_printf(out, "%3d  %-11s %15s %8s %7s %8s %7s", (int)value_integer(result, "steps"),
                verdict_of(result), figure(result, "walks").text, figure(result, "classes").text,
                figure(result, "frozen").text, figure(result, "outside").text,
                percentage(value_real(result, "R")).text);
    for (size_t i = 0; i < ergosaw_value_length(weights); i++)
        text_printf(out, " %9s",
                    percentage(value_real(ergosaw_value_at(weights, i), "value")).text);
    if (lifted)
        text_printf(out, " %5s", figure(result, "translation_index").text);
    if (witness) {
        text_add(out, "  ");
        describe_placed(result, witness, "origin", out);
    }
    if (value_integer(result, "one_way_arcs"))
        text_printf(out, "  (%s one-way arcs)", figure(result, "one_way_arcs").text);
    text_add_char(out, '\n');
}

static void write_figures(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *weights = ergosaw_value_get(result, "S");
    bool totals = value_has(result, "walks");
    text_printf(out, "\n  %-15s %s\n", "walks",
                totals ? figure(result, "walks").text : "not counted; --totals counts them");
    if (totals)
        text_printf(out, "  %-15s %s\n", "largest class", figure(result, "largest").text);
    text_printf(out, "  %-15s %s", "outside", figure(result, "outside").text);
    if (share_outside(result) > 0)
        text_printf(out, " (%s)", percentage(share_outside(result)).text);
    text_printf(out, "\n  %-15s %s\n", "frozen", figure(result, "frozen").text);
    if (totals && has_energy(result))
        text_printf(out, "  %-15s %s (the share outside among the ground states)\n", "R_N",
                    percentage(value_real(result, "R")).text);
    else if (totals)
        text_printf(
            out,
            "  %-15s %s (the share outside among the most compact walks, which have %s contacts)\n",
            "R_N", percentage(value_real(result, "R")).text, figure(result, "n_max").text);
    for (size_t i = 0; totals && i < ergosaw_value_length(weights); i++)
        text_printf(out, "  %-15s %s\n", weight_name(ergosaw_value_at(weights, i)).text,
                    percentage(value_real(ergosaw_value_at(weights, i), "value")).text);
    if (value_has(result, "translation_index"))
        text_printf(out, "  %-15s index %s%s\n", "translations",
                    figure(result, "translation_index").text,
                    value_integer(result, "translation_index") ? "" : " (infinite)");
    text_printf(out, "  %-15s %s\n", "engine", value_string(result, "engine"));
}

static void write_one_way(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *example = ergosaw_value_get(result, "one_way_example");
    text_printf(out, "\nNot reversible: %s one-way arcs. The least, by %s, is\n  ",
                figure(result, "one_way_arcs").text, value_string(example, "move"));
    describe_placed(result, ergosaw_value_get(example, "from"), "origin", out);
    text_add(out, " -> ");
    describe_placed(result, ergosaw_value_get(example, "to"), "origin", out);
    text_printf(out, "\nClasses that can be left: %s%s.\n",
                figure(result, "classes_that_can_be_left").text,
                value_integer(ergosaw_value_get(result, "reference"), "can_be_left")
                    ? ", the reference class among them"
                    : "");
}

static void write_contacts(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *all = ergosaw_value_get(result, "contacts");
    const ergosaw_value *outside = ergosaw_value_get(result, "outside_contacts");
    text_printf(out, "\n  %10s %22s", "contacts n", "c_N(n)");
    text_printf(out, outside ? " %15s\n" : "%.0s\n", "d_N(n)");
    for (size_t n = 0; n < ergosaw_value_length(outside ? outside : all); n++) {
        if (!ergosaw_value_integer(
                ergosaw_value_at(value_has(result, "contacts") ? all : outside, n)))
            continue;
        text_printf(out, "  %10zu %22s", n, count_of(ergosaw_value_at(all, n)).text);
        text_printf(out, outside ? " %15s\n" : "%.0s\n",
                    count_of(ergosaw_value_at(outside, n)).text);
    }
}

/* A table of energies can give thousands of levels, of which the highest matter. */
static void write_levels(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *levels = ergosaw_value_get(result, "levels");
    bool classes = ergosaw_value_get(result, "outside") != NULL;
    size_t count = ergosaw_value_length(levels),
           first = count > LEVELS_SHOWN ? count - LEVELS_SHOWN : 0;
    if (!count)
        return;
    text_printf(out, classes ? "\n  %10s %22s %15s\n" : "\n  %10s %22s%.0s\n", "level", "walks",
                "outside");
    if (first)
        text_printf(out, "  (%s lower levels are in --json)\n",
                    strings_format_count((int64_t)first).text);
    for (size_t i = first; i < count; i++) {
        const ergosaw_value *item = ergosaw_value_at(levels, i);
        text_printf(out, "  %10.12g %22s", value_real(item, "level"), figure(item, "walks").text);
        text_printf(out, classes ? " %15s\n" : "%.0s\n", figure(item, "outside").text);
    }
}

static void write_drawing(const ergosaw_value *result, const ergosaw_value *witness, bool legend,
                          struct text *out)
{
    struct geometry geometry;
    struct walk walk;
    struct text lines = {0};
    bool read = describe_read(result, witness, &geometry, &walk);
    if (read)
        ascii_draw(&walk, &geometry, &lines);
    text_add_char(out, '\n');
    for (const char *line = text_string(&lines); *line;) {
        int length = (int)strcspn(line, "\n");
        text_printf(out, "%s%.*s\n", length ? "    " : "", length, line);
        line += length + (line[length] == '\n');
    }
    if (read && legend) {
        text_add_char(out, '\n');
        ascii_legend(&walk, &geometry, out);
    }
    out->broken |= !read || lines.broken;
    text_free(&lines);
    walk_free(&walk);
}

static void write_best_outside(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *best = ergosaw_value_get(result, "best_outside");
    if (!value_has(result, "best_outside"))
        return;
    text_printf(out, "\n%s, at level %.12g:\n\n  ",
                value_integer(result, "ground_state_trapped") ? "A trapped ground state"
                                                              : "The trapped walk of least energy",
                value_real(best, "level"));
    describe_placed(result, best, "origin", out);
    text_add_char(out, '\n');
    write_drawing(result, best, false, out);
}

static void write_witnesses(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *witnesses = ergosaw_value_get(result, "witnesses");
    size_t count = ergosaw_value_length(witnesses);
    size_t shown = count < WITNESSES_SHOWN || result->unabridged ? count : WITNESSES_SHOWN;
    if (shown)
        text_add(out,
                 "\nThe least walk of each class outside the reference class, up to symmetry:\n");
    for (size_t i = 0; i < shown; i++) {
        const ergosaw_value *witness = ergosaw_value_at(witnesses, i);
        text_add(out, "\n  ");
        describe_placed(result, witness, "origin", out);
        text_printf(out, "   %s\n", witness_summary(witness).text);
        if (value_integer(result, "dim") == 2)
            write_drawing(result, witness, i + 1 == shown, out);
    }
    int64_t more = (int64_t)(count - shown) + value_integer(result, "witnesses_omitted");
    if (more)
        text_printf(out, "\n%s more; --witnesses K shows the first K.\n",
                    strings_format_count(more).text);
}

void classes_text(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *stats = ergosaw_value_get(result, "stats");
    int64_t classes = value_integer(result, "classes");
    if (result->several) {
        write_table_row(result, out);
    } else {
        describe_text(result, true, out);
        text_printf(out, "\nVerdict: %s", verdict_of(result));
        if (classes)
            text_printf(out, ", %s class%s", strings_format_count(classes).text,
                        classes == 1 ? "" : "es");
        text_add(out, ".\n");
        if (classes && has_energy(result)) {
            write_ground_state(result, out);
            text_add_char(out, '\n');
        }
    }
    if (!result->several && classes) {
        write_figures(result, out);
        if (value_has(result, "one_way_example"))
            write_one_way(result, out);
        (has_energy(result) ? write_levels : write_contacts)(result, out);
        write_best_outside(result, out);
        write_witnesses(result, out);
    }
    if (value_integer(stats, "units"))
        text_printf(out,
                    "%s     %s prefixes and %s minima in %s units: %.3g s, the longest %.3g s\n",
                    result->several ? "" : "\n", figure(stats, "prefixes").text,
                    figure(stats, "minima").text, figure(stats, "units").text,
                    value_real(stats, "unit_seconds"), value_real(stats, "longest_unit_seconds"));
}

void count_text(const ergosaw_value *result, struct text *out)
{
    bool contacts = ergosaw_value_get(result, "contacts") != NULL;
    struct phrase walks =
        value_has(result, "walks") ? figure(result, "walks") : (struct phrase){"undecided"};
    if (result->first) {
        describe_text(result, !result->several, out);
        text_add_char(out, '\n');
    }
    if (!result->several) {
        bool none = value_has(result, "walks") && value_integer(result, "walks") == 0;
        text_printf(out, "%s%s\n", none ? "no" : walks.text,
                    value_has(result, "walks") ? " walks" : "");
        if (ergosaw_value_length(ergosaw_value_get(result, "contacts")))
            write_contacts(result, out);
        if (has_energy(result))
            write_levels(result, out);
        return;
    }
    if (result->first)
        text_printf(out, "%3s %26s%s%s\n", "N", "walks", contacts ? "  c_N(0), c_N(1), ..." : "",
                    has_energy(result) ? "  level:walks, ..." : "");
    text_printf(out, "%3d %26s%s", (int)value_integer(result, "steps"), walks.text,
                contacts ? "  " : "");
    if (contacts)
        format_cell(ergosaw_value_get(result, "contacts"), out);
    if (has_energy(result)) {
        text_add(out, "  ");
        write_level_list(result, out);
    }
    text_add_char(out, '\n');
}
