#include "io/report/family_report.h"

#include "io/report/explore_report.h"

#include <stdio.h>

static const char *const KEYS[] = {"family", "family_from", "family_every", NULL};

struct phrase family_report_lengths(int first, int every)
{
    struct phrase lengths;
    if (every == 1)
        snprintf(lengths.text, sizeof lengths.text, "every N from %d", first);
    else
        snprintf(lengths.text, sizeof lengths.text, "N = %d, %d, %d, ...", first, first + every,
                 first + 2 * every);
    return lengths;
}

void family_report_put(ergosaw_value *result, const struct family *family,
                       const struct space *space)
{
    if (!family->runs) {
        for (const char *const *key = KEYS; *key; key++)
            value_put_null(result, *key);
        return;
    }
    struct text name = {0};
    family_name(family, space, &name);
    value_put_text(result, "family", &name);
    value_put_integer(result, "family_from", family->first.length);
    value_put_integer(result, "family_every", family->runs);
    text_free(&name);
}

static void family_text(const ergosaw_value *result, struct text *out)
{
    explore_layout.text(result, out);
    if (value_has(result, "family")) {
        int first = (int)value_integer(result, "family_from");
        int every = (int)value_integer(result, "family_every");
        text_printf(out, "  family %s is trapped for every k >= 0: %s\n",
                    value_string(result, "family"), family_report_lengths(first, every).text);
    } else if (value_integer(result, "closed") && !value_integer(result, "reaches_rod")) {
        text_add(out, "  no family was found; another trapped walk may have one\n");
    }
}

static void family_row(const ergosaw_value *result, struct tsv_row *row)
{
    explore_layout.row(result, row);
    tsv_put_members(row, result, KEYS);
}

const struct layout family_layout = {"explore", family_text, family_row};
