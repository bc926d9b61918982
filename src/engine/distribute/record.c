#include "engine/distribute/record.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

void record_write_counts(struct text *record, const int64_t *tally, int bins)
{
    while (bins > 1 && !tally[bins - 1])
        bins--;
    for (int n = 0; n < bins; n++) {
        char digits[24], *first = digits + sizeof digits;
        for (int64_t rest = tally[n]; rest || first == digits + sizeof digits; rest /= 10)
            *--first = (char)('0' + rest % 10);
        if (n)
            *--first = ',';
        text_add_bytes(record, first, (size_t)(digits + sizeof digits - first));
    }
}

bool record_add_counts(const char **record, int64_t *tally, int bins)
{
    int64_t sum = 0;
    for (int n = 0; n < bins && isdigit((unsigned char)**record); n++) {
        char *end;
        errno = 0;
        int64_t count = strtoll(*record, &end, 10);
        if (errno || __builtin_add_overflow(tally[n], count, &tally[n]) ||
            __builtin_add_overflow(sum, tally[n], &sum))
            return false;
        *record = end + (*end == ',');
        if (*end != ',')
            return true;
    }
    return false;
}

void record_write_levels(struct text *record, const struct tally *tally)
{
    size_t before = record->length;
    for (int64_t level = INT64_MIN, walks; tally_next_level(tally, &level, &walks); level++) {
        text_add(record, record->length > before ? "," : "");
        text_add(record, level < 0 ? "-" : "");
        record_write_counts(record, &(int64_t){llabs(level)}, 1);
        text_add_char(record, '=');
        record_write_counts(record, &walks, 1);
    }
    text_add(record, record->length > before ? "" : "-");
    record->broken |= tally->broken;
}

bool record_add_levels(const char **record, struct tally *tally)
{
    if ((*record)[0] == '-' && !isdigit((unsigned char)(*record)[1])) {
        ++*record;
        return true;
    }
    for (char *end;; *record = end + 1) {
        errno = 0;
        int64_t level = strtoll(*record, &end, 10);
        if (end == *record || *end != '=' || !isdigit((unsigned char)end[1]) || level == INT64_MAX)
            return false;
        int64_t walks = strtoll(end + 1, &end, 10);
        if (errno || !tally_add_level(tally, level, walks))
            return false;
        if (*end != ',') {
            *record = end;
            return true;
        }
    }
}
