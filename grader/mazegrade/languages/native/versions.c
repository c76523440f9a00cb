/* Keeps the content of a file that the program truncates, replaces or deletes. run/versions.py gives the format. */
#include "preload.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_VERSIONS 50
#define MOST_BYTES (4 << 20)
#define TIME_OF_SHIPPED_FILES 1000000000

const char *in_project(const char *path) {
    const char *project = getenv("MAZEGRADE_PROJECT");
    size_t length = project ? strlen(project) : 0;
    return length && !strncmp(path, project, length) && path[length] == '/' ? path + length + 1 : NULL;
}

/* Opens the next free number in the folder of versions, or returns -1 if `size` more bytes do not fit. */
static int open_next_version(const char *versions, off_t size) {
    char path[PATH_MAX];
    struct stat status;
    for (int number = 1; number <= MOST_VERSIONS && size <= MOST_BYTES; number++) {
        snprintf(path, sizeof path, "%s/%d", versions, number);
        if (stat(path, &status)) return REAL(open)(path, O_WRONLY | O_CREAT | O_EXCL, 0644);
        size += status.st_size;
    }
    return -1;
}

static void copy_out(const char *versions, const char *path) {
    char resolved[PATH_MAX], label[PATH_MAX + 64];
    struct stat status;
    if (stat(path, &status) || !S_ISREG(status.st_mode) || !status.st_size) return;
    if (status.st_mtime == TIME_OF_SHIPPED_FILES || !realpath(path, resolved) || !in_project(resolved)) return;
    long long written_at = status.st_mtim.tv_sec * 1000000000LL + status.st_mtim.tv_nsec;
    int length = snprintf(label, sizeof label, "%lld %lld %s", written_at, (long long)status.st_size, in_project(resolved));
    /* Past its limit on a file's size, the program would get a signal. */
    const char *largest = getenv("MAZEGRADE_LARGEST_FILE");
    if (largest && status.st_size + length >= atoll(largest)) return;
    int source = REAL(open)(resolved, O_RDONLY);
    if (source < 0) return;
    int target = open_next_version(versions, status.st_size + length + 1);
    if (target >= 0) {
        if (write(target, label, length + 1) > 0) sendfile(target, source, NULL, status.st_size);
        close(target);
    }
    close(source);
}

void keep_version(int folder, const char *path) {
    const char *versions = getenv("MAZEGRADE_VERSIONS");
    char through_folder[PATH_MAX];
    if (!versions || !path) return;
    int error = errno;
    if (folder != AT_FDCWD && *path != '/') {
        snprintf(through_folder, sizeof through_folder, *path ? "/proc/self/fd/%d/%s" : "/proc/self/fd/%d", folder, path);
        path = through_folder;
    }
    copy_out(versions, path);
    errno = error;
}

/* open() and fopen() are in seed.c, which also needs them. */

#define KEEPING(type, name, parameters, arguments, loses_content, folder, path) \
    type name parameters {                                                      \
        if (loses_content) keep_version(folder, path);                          \
        return REAL(name) arguments;                                            \
    }

KEEPING(int, remove, (const char *path), (path), 1, AT_FDCWD, path)
KEEPING(int, unlink, (const char *path), (path), 1, AT_FDCWD, path)
KEEPING(int, unlinkat, (int folder, const char *path, int flags), (folder, path, flags), 1, folder, path)
KEEPING(int, rename, (const char *from, const char *to), (from, to), !access(from, F_OK), AT_FDCWD, to)
KEEPING(int, creat, (const char *path, mode_t mode), (path, mode), 1, AT_FDCWD, path)
KEEPING(int, truncate, (const char *path, off_t size), (path, size), !size, AT_FDCWD, path)
KEEPING(int, ftruncate, (int file, off_t size), (file, size), !size, file, "")

/* The stream may be the one that wrote the file, and still hold the end of it. */
#define KEEPING_FREOPEN(name)                                      \
    FILE *name(const char *path, const char *mode, FILE *stream) { \
        if (*mode == 'w') {                                        \
            fflush(stream);                                        \
            keep_version(AT_FDCWD, path);                          \
        }                                                          \
        return REAL(name)(path, mode, stream);                     \
    }

KEEPING_FREOPEN(freopen)
#ifdef __GLIBC__
KEEPING_FREOPEN(freopen64)
#endif
