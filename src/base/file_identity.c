#include "base/file_identity.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40 }; /* as many as Linux follows */

static const char *last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

char *file_folder(const char *path)
{
    size_t length = (size_t)(last_component(path) - path);
    return length ? strndup(path, length) : strdup("./");
}

/* The number of a path that lies directly in this process's folder of descriptors, or -1. */
static int own_descriptor(const char *path)
{
    const char *name = last_component(path);
    char *end;
    long number = strtol(name, &end, 10);
    if (end == name || *end || number < 0 || number > INT_MAX)
        return -1;
    char *folder = file_folder(path);
    char resolved[PATH_MAX], own[PATH_MAX];
    bool inside = false;
    if (folder && realpath(folder, resolved)) {
        inside = realpath("/proc/self/fd", own) && strcmp(resolved, own) == 0;
        inside |= realpath("/proc/thread-self/fd", own) && strcmp(resolved, own) == 0;
    }
    free(folder);
    return inside ? (int)number : -1;
}

/* Where a link leads, as a path that is valid from the working folder. */
static char *link_destination(const char *link, const char *target)
{
    int folder_length = target[0] == '/' ? 0 : (int)(last_component(link) - link);
    char *destination;
    return asprintf(&destination, "%.*s%s", folder_length, link, target) < 0 ? NULL : destination;
}

/* It stops at a descriptor, whose link is a description and need not be a path. */
char *file_follow_links(const char *path)
{
    char *current = strdup(path);
    for (int links = 0; current; links++) {
        char target[PATH_MAX];
        ssize_t length = readlink(current, target, sizeof target - 1);
        if (length < 0 || own_descriptor(current) >= 0)
            return current;
        if (links == MAX_LINKS) {
            free(current);
            errno = ELOOP;
            return NULL;
        }
        target[length] = '\0';
        char *next = link_destination(current, target);
        free(current);
        current = next;
    }
    return NULL;
}

int file_descriptor_named(const char *path)
{
    char *end = file_follow_links(path);
    int descriptor = end ? own_descriptor(end) : -1;
    free(end);
    return descriptor;
}

static bool identify_existing(const struct stat *about, struct file_identity *identity)
{
    *identity = (struct file_identity){.device = about->st_dev, .inode = about->st_ino};
    return S_ISREG(about->st_mode);
}

bool file_identify(const char *path, struct file_identity *identity)
{
    struct stat about;
    if (stat(path, &about) == 0)
        return identify_existing(&about, identity);
    char *end = file_follow_links(path);
    char *folder = end ? file_folder(end) : NULL;
    const char *name = end ? last_component(end) : "";
    bool possible = folder && *name && strlen(name) <= NAME_MAX && stat(folder, &about) == 0;
    if (possible) {
        *identity = (struct file_identity){.device = about.st_dev, .inode = about.st_ino};
        memcpy(identity->name, name, strlen(name));
    }
    free(folder);
    free(end);
    return possible;
}

bool file_identify_descriptor(int descriptor, struct file_identity *identity)
{
    struct stat about;
    return fstat(descriptor, &about) == 0 && identify_existing(&about, identity);
}

bool file_identity_equal(const struct file_identity *a, const struct file_identity *b)
{
    return a->device == b->device && a->inode == b->inode && strcmp(a->name, b->name) == 0;
}
