#include "base/file.h"

#include "base/strings.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int file_read(struct context *context, const char *path, size_t limit, struct text *contents)
{
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "standard input" : path;
    int file = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return context_fail(context, ERGOSAW_EINPUT, "cannot open %s: %s; check the path", path,
                            strerror(errno));
    int status = ERGOSAW_OK;
    char block[1 << 16];
    text_add(contents, "");
    for (ssize_t count; !status && (count = read(file, block, sizeof block)) != 0;) {
        if (count < 0 && errno == EINTR)
            status = context_stopped(context);
        else if (count < 0)
            status = context_fail(context, errno == EISDIR ? ERGOSAW_EINPUT : ERGOSAW_EIO,
                                  "cannot read %s: %s", name, strerror(errno));
        else if (contents->length + (size_t)count > limit)
            status = context_fail(context, ERGOSAW_EINPUT,
                                  "%s is longer than the limit of %s; check that it is the right "
                                  "file, or split it",
                                  name, strings_format_bytes((double)limit).text);
        else
            text_add_bytes(contents, block, (size_t)count);
        if (!status)
            status = text_check(contents, context);
    }
    if (!standard)
        close(file);
    return status;
}

static int write_failed(struct draft *draft, struct context *context)
{
    return context_fail(context, ERGOSAW_EIO,
                        "cannot write %s: %s; free some space or name another file", draft->path,
                        strerror(errno));
}

/* Creates a file of a new name beside the draft's own, with the permissions of `old` if any. */
static FILE *open_temporary(struct draft *draft, const struct stat *old)
{
    for (int attempt = 0; attempt < 100; attempt++) {
        char *name;
        if (asprintf(&name, "%s.%ld-%d.tmp", draft->path, (long)getpid(), attempt) < 0)
            return NULL;
        FILE *stream = fopen(name, "wxe");
        if (stream) {
            draft->temporary = name;
            if (old)
                (void)fchmod(fileno(stream), old->st_mode & 0777); /* else the umask's do */
            return stream;
        }
        free(name);
        if (errno != EEXIST)
            break;
    }
    return NULL;
}

int draft_open(struct draft *draft, struct context *context, const char *path)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    bool regular = exists && S_ISREG(old.st_mode);
    /* Resolved, so that a symbolic link stays one. */
    *draft = (struct draft){.path = regular ? realpath(path, NULL) : strdup(path)};
    errno = draft->path ? ENOENT : errno;
    if (draft->path && *path)
        draft->stream =
            exists && !regular ? fopen(path, "we") : open_temporary(draft, exists ? &old : NULL);
    if (draft->stream)
        return ERGOSAW_OK;
    int status = context_fail(context, errno == ENOSPC ? ERGOSAW_EIO : ERGOSAW_EINPUT,
                              "cannot create %s: %s; name a file in a folder that you can write to",
                              path, strerror(errno));
    draft_discard(draft);
    return status;
}

int draft_write(struct draft *draft, struct context *context, const void *bytes, size_t count)
{
    if (count && fwrite(bytes, 1, count, draft->stream) != count)
        return write_failed(draft, context);
    return ERGOSAW_OK;
}

int draft_commit(struct draft *draft, struct context *context)
{
    int status = ERGOSAW_OK;
    if (fflush(draft->stream) != 0 || ferror(draft->stream) ||
        (draft->temporary && fsync(fileno(draft->stream)) != 0))
        status = write_failed(draft, context);
    if (fclose(draft->stream) != 0 && !status)
        status = write_failed(draft, context);
    draft->stream = NULL;
    if (!status && draft->temporary && rename(draft->temporary, draft->path) != 0)
        status = write_failed(draft, context);
    if (!status) {
        free(draft->temporary);
        draft->temporary = NULL;
    }
    draft_discard(draft);
    return status;
}

void draft_discard(struct draft *draft)
{
    if (draft->stream)
        fclose(draft->stream);
    if (draft->temporary)
        unlink(draft->temporary);
    free(draft->temporary);
    free(draft->path);
    *draft = (struct draft){0};
}

int file_replace(struct context *context, const char *path, const struct text *contents)
{
    struct draft draft = {0};
    int status = text_check(contents, context);
    if (!status)
        status = draft_open(&draft, context, path);
    if (!status)
        status = draft_write(&draft, context, contents->bytes, contents->length);
    if (!status)
        status = draft_commit(&draft, context);
    draft_discard(&draft);
    return status;
}

uint32_t file_checksum(uint32_t earlier, const void *bytes, size_t count)
{
    const unsigned char *byte = bytes;
    uint32_t sum = ~earlier;
    for (size_t i = 0; i < count; i++) {
        sum ^= byte[i];
        for (int bit = 0; bit < 8; bit++)
            sum = sum >> 1 ^ (0xedb88320U & -(sum & 1));
    }
    return ~sum;
}
