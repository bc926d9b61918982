#include "api/job/settings.h"

#include "base/strings.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

const char *job_text(ergosaw_job *job, const char *name)
{
    struct setting *setting = job_find_setting(job, name);
    if (!setting)
        return NULL;
    setting->used = true;
    return setting->value;
}

bool job_switch(ergosaw_job *job, const char *name)
{
    const char *text = job_text(job, name);
    bool on = false;
    return text && strings_parse_switch(text, &on) && on;
}

int job_integer(ergosaw_job *job, const char *name, int64_t least, int64_t most, int64_t *integer)
{
    const char *text = job_text(job, name);
    int64_t given;
    if (!text)
        return ERGOSAW_OK;
    if (strings_could_group_thousands(text))
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--%s '%s' is ambiguous, as the mark may be a decimal one or may group "
                            "thousands; write the number without it, like 10000 or 1e4",
                            name, text);
    if (!strings_parse_integer(text, &given) || given < least || given > most)
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--%s cannot be '%s'; give a whole number from %" PRId64 " to %" PRId64,
                            name, text, least, most);
    *integer = given;
    return ERGOSAW_OK;
}

int job_number(ergosaw_job *job, const char *name, double least, double most, double *number)
{
    const char *text = job_text(job, name);
    double given;
    if (!text)
        return ERGOSAW_OK;
    if (!strings_parse_number(text, &given) || given < least || given > most)
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--%s cannot be '%s'; give a number from %g to %g", name, text, least,
                            most);
    *number = given;
    return ERGOSAW_OK;
}

int job_choice(ergosaw_job *job, const char *name, int *index)
{
    const char *text = job_text(job, name);
    if (!text)
        return ERGOSAW_OK;
    struct option_text words = option_words(job_find_option(job, name));
    struct text known = {0};
    struct phrase word;
    const char *rest = words.text;
    int place = 0;
    for (; strings_next(&rest, '|', &word); place++) {
        if (strcasecmp(text, word.text) == 0) {
            *index = place;
            text_free(&known);
            return ERGOSAW_OK;
        }
        text_printf(&known, "%s%s", place == 0 ? "" : rest ? ", " : " or ", word.text);
    }
    context_explain(&job->context, "--%s cannot be '%s'; take %s", name, text, text_string(&known));
    text_free(&known);
    return ERGOSAW_EINPUT;
}

int job_seconds(ergosaw_job *job, const char *name, double least, double *seconds)
{
    const char *text = job_text(job, name);
    double given;
    if (!text)
        return ERGOSAW_OK;
    if (!strings_parse_duration(text, &given) || given < least)
        return context_fail(
            &job->context, ERGOSAW_EINPUT,
            "--%s cannot be '%s'; give at least %g seconds, like 30, 5m, 2h or 1:30:00", name, text,
            least);
    *seconds = given;
    return ERGOSAW_OK;
}

/* Says so if a list of numbers could be one number with a decimal comma, as 0,5 could. */
static void note_decimal_comma(ergosaw_job *job, const char *name, const char *list)
{
    static const char digits[] = "0123456789";
    const char *whole = list + strspn(list, "+-");
    const char *comma = whole + strspn(whole, digits);
    if (comma == whole || *comma != ',' || !comma[1] || comma[1 + strspn(comma + 1, digits)])
        return;
    int length = (int)(comma - list);
    context_note(&job->context,
                 "--%s %s is read as two values, %.*s and %s; for one value write %.*s.%s", name,
                 list, length, list, comma + 1, length, list, comma + 1);
}

int job_epsilons(ergosaw_job *job, bool allow_infinite, struct epsilons *epsilons)
{
    bool inverse = job_text(job, "temperature") != NULL;
    const char *name = inverse ? "temperature" : "epsilon", *list = job_text(job, name);
    epsilons->count = 0;
    if (inverse && job_text(job, "epsilon"))
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--temperature T is --epsilon 1/T; give one of them");
    if (list)
        note_decimal_comma(job, name, list);
    for (struct phrase item; strings_next(&list, ',', &item); epsilons->count++) {
        if (epsilons->count == MAX_EPSILONS)
            return context_fail(&job->context, ERGOSAW_EINPUT,
                                "--%s has too many values; give at most %d", name, MAX_EPSILONS);
        double *value = &epsilons->value[epsilons->count];
        bool valid = strings_parse_number(item.text, value);
        if (inverse)
            *value = 1 / *value;
        if (valid && (allow_infinite || !isinf(*value)))
            continue;
        const char *kind = inverse ? "numbers other than 0" : "finite numbers";
        return context_fail(&job->context, ERGOSAW_EINPUT,
                            "--%s cannot be '%s'; give %s with commas between, like 0.5,1%s", name,
                            item.text, allow_infinite ? "numbers" : kind,
                            allow_infinite ? ",inf" : "");
    }
    return ERGOSAW_OK;
}
