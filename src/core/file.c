#include "core/file.h"
#include "core/check.h"
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The helpers return 0, or the errno of their failure. */

enum { READ_AHEAD = 4096, NAME_ATTEMPTS = 1000 };

static trv_status report(int error, const char *verb, const char *path)
{
    if (error == 0)
        return TRV_OK;
    char cause[128] = "unknown error";
    strerror_r(error, cause, sizeof cause);
    return trv_set_error(error == ENOMEM ? TRV_ERR_MEMORY : TRV_ERR_IO, "%s: cannot %s: %s", path,
                         verb, cause);
}

/* The file's size is only a first guess, as a pipe has none. The caller frees `*data` always. */
static int read_all(int file, char **data, size_t *length)
{
    struct stat info;
    if (fstat(file, &info) != 0)
        return errno;
    if ((uintmax_t)info.st_size > SIZE_MAX / 4)
        return EFBIG;
    size_t capacity = 0;
    for (;;) {
        if (*length == capacity) {
            capacity = capacity ? 2 * capacity : (size_t)info.st_size + READ_AHEAD;
            char *grown = capacity < SIZE_MAX / 2 ? realloc(*data, capacity) : NULL;
            if (!grown)
                return ENOMEM;
            *data = grown;
        }
        const ssize_t count = read(file, *data + *length, capacity - *length);
        if (count == 0)
            break;
        if (count > 0)
            *length += (size_t)count;
        else if (errno != EINTR)
            return errno;
    }
    (*data)[*length] = '\0';
    return 0;
}

trv_status trv_file_read(const char *path, void **data, size_t *bytes)
{
    *data = NULL;
    *bytes = 0;
    if (!path)
        return trv_null_argument("reading a file", "path");
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    char *content = NULL;
    size_t length = 0;
    const int error = file < 0 ? errno : read_all(file, &content, &length);
    if (file >= 0)
        close(file);
    if (error != 0 || !content) {
        free(content);
        return report(error, "read", path);
    }
    *data = content;
    *bytes = length;
    return TRV_OK;
}

static int write_all(int file, const char *data, size_t bytes)
{
    for (size_t done = 0; done < bytes;) {
        const ssize_t count = write(file, data + done, bytes - done);
        if (count >= 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

/* Renaming would put a file in the place of a device or a pipe. */
static int write_in_place(const char *path, const void *data, size_t bytes)
{
    const int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return errno;
    const int error = write_all(file, data, bytes);
    return close(file) != 0 && error == 0 ? errno : error;
}

/* Unlike mkstemp(), this leaves the permissions to the umask. */
static int create_beside(const char *path, char temporary[PATH_MAX], int *file)
{
    const char *slash = strrchr(path, '/');
    const int folder_length = slash ? (int)(slash + 1 - path) : 0;
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.traverse-%ld-%d.tmp", folder_length, path,
                     (long)getpid(), attempt) >= PATH_MAX)
            return ENAMETOOLONG;
        *file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
        if (*file >= 0)
            return 0;
        if (errno != EEXIST)
            return errno;
    }
    return EEXIST;
}

static int replace(const char *path, const struct stat *old, const void *data, size_t bytes)
{
    char temporary[PATH_MAX];
    int file = -1;
    int error = create_beside(path, temporary, &file);
    if (error != 0)
        return error;
    if (old)
        fchmod(file, old->st_mode & ACCESSPERMS); /* FAT has no permissions, so this may fail */
    error = write_all(file, data, bytes);
    if (error == 0 && fsync(file) != 0)
        error = errno;
    if (close(file) != 0 && error == 0)
        error = errno;
    if (error == 0 && rename(temporary, path) != 0)
        error = errno;
    if (error != 0)
        unlink(temporary);
    return error;
}

static int write_file(const char *path, const void *data, size_t bytes)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return replace(path, NULL, data, bytes);
    if (!S_ISREG(old.st_mode))
        return write_in_place(path, data, bytes);
    char target[PATH_MAX]; /* a symbolic link stays one */
    if (!realpath(path, target) || access(target, W_OK) != 0)
        return errno;
    return replace(target, &old, data, bytes);
}

trv_status trv_file_write(const char *path, const void *data, size_t bytes)
{
    if (!path || (!data && bytes > 0))
        return trv_null_argument("writing a file", path ? "data" : "path");
    return report(write_file(path, data, bytes), "write", path);
}
