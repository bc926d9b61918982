#include "io/report/claims_report.h"

#include "base/strings.h"
#include "io/report/html.h"
#include "io/value/format.h"

#include <stdio.h>
#include <string.h>

static bool failed(const ergosaw_value *object)
{
    return value_has(object, "passed") && !value_integer(object, "passed");
}

static void write_text(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *checks = ergosaw_value_get(result, "checks");
    bool computed = value_has(result, "passed");
    text_printf(out, "%s%-26s %-9s  %s%s%s\n", computed && !result->first ? "\n" : "",
                value_string(result, "claim"), value_string(result, "verdict"),
                failed(result) ? "FAILED  " : "", value_string(result, "statement"),
                !computed && value_integer(result, "deep_only") ? " (--deep)" : "");
    for (size_t i = 0; computed && i < ergosaw_value_length(checks); i++) {
        const ergosaw_value *check = ergosaw_value_at(checks, i);
        text_printf(out, "  %s: ", value_string(check, "what"));
        if (value_has(check, "printed"))
            text_printf(out, "printed %s; ", value_string(check, "printed"));
        text_printf(out, "computed %s", value_string(check, "computed"));
        if (failed(check))
            text_printf(out, "; FAILED, the record is %s", value_string(check, "recorded"));
        text_printf(out, "\n      %s\n", value_string(check, "range"));
    }
}

static void write_rows(const ergosaw_value *result, struct tsv_row *row)
{
    static const char *const own[] = {"claim", "verdict", NULL};
    static const char *const each[] = {"passed",   "what",     "range", "printed",
                                       "computed", "recorded", NULL};
    const ergosaw_value *checks = ergosaw_value_get(result, "checks");
    for (size_t i = 0; i < ergosaw_value_length(checks); i++) {
        tsv_put_members(row, result, own);
        tsv_put_members(row, ergosaw_value_at(checks, i), each);
        tsv_end_row(row);
    }
}

const struct layout claim_layout = {"verify", write_text, write_rows};

static void write_cell(const char *name, const ergosaw_value *check, struct text *out)
{
    text_printf(out, "<td data-name=\"%s\">", name);
    format_markup(value_has(check, name) ? value_string(check, name) : "-", out);
    if (failed(check) && strcmp(name, "computed") == 0) {
        text_add(out, "<br><b class=\"bad\">FAILED; the record is ");
        format_markup(value_string(check, "recorded"), out);
        text_add(out, "</b>");
    }
    text_add(out, "</td>");
}

static void write_claim(const ergosaw_value *result, struct text *out)
{
    const ergosaw_value *checks = ergosaw_value_get(result, "checks");
    const char *verdict = value_string(result, "verdict"), *drawn = "";
    text_printf(out, "<section id=\"%s\"><h3>%s: ", value_string(result, "claim"),
                value_string(result, "claim"));
    html_element("span", failed(result) ? "bad" : verdict, failed(result) ? "FAILED" : verdict,
                 out);
    text_add(out, "</h3>");
    html_element("p", NULL, value_string(result, "statement"), out);
    text_add(out, "\n<table class=\"words\"><tr><th style=\"width:54%\">check and range</th>"
                  "<th style=\"width:23%\">printed</th><th>computed</th></tr>\n");
    for (size_t i = 0; i < ergosaw_value_length(checks); i++) {
        const ergosaw_value *check = ergosaw_value_at(checks, i);
        text_add(out, "<tr><td>");
        format_markup(value_string(check, "what"), out);
        text_add(out, "<br>");
        html_element("code", "aside", value_string(check, "range"), out);
        text_add(out, "</td>");
        write_cell("printed", check, out);
        write_cell("computed", check, out);
        text_add(out, "</tr>\n");
    }
    text_add(out, "</table>\n<div class=\"walks\">");
    for (size_t i = 0; i < ergosaw_value_length(checks); i++) {
        const ergosaw_value *check = ergosaw_value_at(checks, i),
                            *evidence = ergosaw_value_get(check, "evidence");
        if (!evidence || strcmp(value_string(evidence, "walk"), drawn) == 0)
            continue;
        drawn = value_string(evidence, "walk");
        struct phrase caption;
        snprintf(caption.text, sizeof caption.text, "from the check \"%.72s\"",
                 value_string(check, "what"));
        html_walk(evidence, evidence, caption.text, out);
    }
    text_add(out, "</div></section>\n");
}

static int count_verdicts(const ergosaw_value *results, const char *verdict)
{
    int count = 0;
    for (size_t i = 0; i < ergosaw_value_length(results); i++) {
        const ergosaw_value *result = ergosaw_value_at(results, i);
        count += strcmp(failed(result) ? "FAILED" : value_string(result, "verdict"), verdict) == 0;
    }
    return count;
}

void claims_page(const ergosaw_value *results, struct text *out)
{
    static const char *const order[] = {"FAILED", "corrected", "open", "confirmed"};
    int failures = count_verdicts(results, "FAILED");
    html_begin("Bilocal Dynamics for Self-Avoiding Walks, recomputed", out);
    text_printf(out, "<h1 class=\"%s\">", failures ? "bad" : "good");
    if (failures)
        text_printf(out, "%d FAILED, ", failures);
    text_printf(out, "%d confirmed, %d corrected, %d open</h1>\n",
                count_verdicts(results, "confirmed"), count_verdicts(results, "corrected"),
                count_verdicts(results, "open"));
    text_printf(
        out,
        "<p class=\"aside\">The claims of <i>Bilocal Dynamics for Self-Avoiding Walks</i> "
        "(Caracciolo, Causo, Ferraro, Papinutto and Pelissetto), %s. Confirmed means over the "
        "range shown, never for all N. In a range, a|b runs each value, and a semicolon runs "
        "the command again with the options that follow it.</p>\n",
        value_has(ergosaw_value_at(results, 0), "passed") ? "recomputed" : "as recorded");
    for (size_t k = 0; k < COUNT_OF(order); k++) {
        for (size_t i = 0; i < ergosaw_value_length(results); i++) {
            const ergosaw_value *result = ergosaw_value_at(results, i);
            if (strcmp(failed(result) ? "FAILED" : value_string(result, "verdict"), order[k]) == 0)
                write_claim(result, out);
        }
    }
    html_end(out);
}
