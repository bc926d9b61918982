#include "engine/distribute/unit.h"

#include "base/system.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

void unit_write_tally(struct text *record, const int64_t *tally, int bins)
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

bool unit_add_tally(const char **record, int64_t *tally, int bins)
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

int unit_run(const struct unit_work *work, void **worker, const struct walk *prefix,
             struct unit_result *result)
{
    if (!*worker && !(*worker = work->kind->open(work)))
        return context_no_memory(work->context);
    double began = system_clock();
    text_clear(&result->record);
    *result = (struct unit_result){.record = result->record};
    int status = work->kind->run(*worker, prefix, result);
    result->microseconds = (int64_t)(1e6 * (system_clock() - began) + 0.5);
    return status ? status : text_check(&result->record, work->context);
}
