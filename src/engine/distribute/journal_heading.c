#include "engine/distribute/journal_heading.h"

#include "base/file.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char MAGIC[] = "ergosaw-journal ", NO_VALUE[] = "-";
enum { LATEST_VERSION = 2, CHECKSUM_WIDTH = 9 };

void journal_seal(struct text *text, size_t from)
{
    text_printf(text, " %08" PRIx32 "\n",
                file_checksum(0, text_string(text) + from, text->length - from));
}

bool journal_unseal(char *line, size_t length)
{
    char expected[CHECKSUM_WIDTH + 1];
    length -= length && line[length - 1] == '\r';
    if (length <= CHECKSUM_WIDTH)
        return false;
    length -= CHECKSUM_WIDTH;
    snprintf(expected, sizeof expected, " %08" PRIx32, file_checksum(0, line, length));
    bool valid = memcmp(line + length, expected, CHECKSUM_WIDTH) == 0;
    line[length] = '\0';
    return valid;
}

void journal_heading_free(struct journal_heading *heading)
{
    for (int i = 0; i < JOURNAL_FIELDS; i++)
        text_free(&heading->field[i]);
    *heading = (struct journal_heading){0};
}

const char *journal_field_name(enum journal_field field)
{
    static const char *const names[JOURNAL_FIRST_TERM] = {"task",     "dim",       "geometry",
                                                          "ensemble", "origin",    "moves",
                                                          "steps",    "algorithm", "first-failure"};
    return field < JOURNAL_FIRST_TERM ? names[field]
                                      : model_term_setting(field - JOURNAL_FIRST_TERM);
}

const char *journal_field_value(const struct journal_heading *heading, enum journal_field field)
{
    return heading->field[field].length ? heading->field[field].bytes : NULL;
}

static const char *written_value(const struct journal_heading *heading, enum journal_field field)
{
    const char *value = journal_field_value(heading, field);
    return value ? value : NO_VALUE;
}

static int fields_in(long version)
{
    return version == 1 ? JOURNAL_FIRST_TERM : JOURNAL_FIELDS;
}

void journal_heading_write(const struct journal_heading *heading, struct text *out)
{
    int version = heading->needs_version_2 ? 2 : 1;
    for (int i = JOURNAL_FIRST_TERM; i < JOURNAL_FIELDS; i++)
        if (journal_field_value(heading, i))
            version = 2;
    text_printf(out, "%s%d", MAGIC, version);
    for (int i = 0; i < fields_in(version); i++) {
        text_printf(out, " %s=%s", journal_field_name(i), written_value(heading, i));
        out->broken |= heading->field[i].broken;
    }
    journal_seal(out, 0);
}

/* Reads " NAME=VALUE", and moves the cursor past it. */
static bool read_field(char **cursor, const char *name, struct text *value)
{
    char *at = *cursor + strspn(*cursor, " ");
    if (strncmp(at, name, strlen(name)) != 0 || at[strlen(name)] != '=')
        return false;
    at += strlen(name) + 1;
    size_t length = strcspn(at, " ");
    if (length != strlen(NO_VALUE) || strncmp(at, NO_VALUE, length) != 0)
        text_add_bytes(value, at, length);
    *cursor = at + length;
    return length > 0;
}

int journal_heading_read(struct context *context, const char *path, char *line, size_t length,
                         struct journal_heading *heading)
{
    *heading = (struct journal_heading){0};
    if (length < strlen(MAGIC) || strncmp(line, MAGIC, strlen(MAGIC)) != 0)
        return context_fail(context, ERGOSAW_EINPUT,
                            "%s is not a journal, and is left untouched; name another file", path);
    char *rest;
    long version = strtol(line + strlen(MAGIC), &rest, 10);
    if (version > LATEST_VERSION)
        return context_fail(context, ERGOSAW_EINPUT,
                            "%s is a journal of version %ld, from a later release; upgrade ergosaw",
                            path, version);
    bool valid = journal_unseal(line, length);
    for (int i = 0; i < fields_in(version) && valid; i++) {
        valid = read_field(&rest, journal_field_name(i), &heading->field[i]);
        if (heading->field[i].broken)
            return context_no_memory(context);
    }
    if (!valid || !journal_field_value(heading, JOURNAL_TASK))
        return context_fail(context, ERGOSAW_EINPUT,
                            "the first line of the journal %s is damaged, and the file is left "
                            "untouched; restore it, or name another file",
                            path);
    return ERGOSAW_OK;
}

int journal_heading_agree(struct context *context, const char *path,
                          const struct journal_heading *found, const struct journal_heading *wanted)
{
    for (int i = 0; i < JOURNAL_FIELDS; i++) {
        if (i == JOURNAL_ALGORITHM || i == JOURNAL_FIRST_FAILURE ||
            strcmp(written_value(found, i), written_value(wanted, i)) == 0)
            continue;
        return context_fail(context, ERGOSAW_EINPUT,
                            "%s is the journal of another model: its %s is %.200s, not %.200s. It "
                            "is left untouched; name another file, or repeat its own command",
                            path, journal_field_name(i), written_value(found, i),
                            written_value(wanted, i));
    }
    return ERGOSAW_OK;
}
