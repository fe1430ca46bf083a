#include "base/os/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/common.h"

static os_file_info info_of(const struct stat *status)
{
    const os_file_kind kind = S_ISREG(status->st_mode)   ? OS_REGULAR
                              : S_ISDIR(status->st_mode) ? OS_FOLDER
                                                         : OS_DEVICE;
    return (os_file_info){kind, kind == OS_REGULAR ? (uint64_t)status->st_size : 0, status->st_dev,
                          status->st_ino, status->st_mode & 0777};
}

os_file_info os_path_info(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? info_of(&status) : (os_file_info){.kind = OS_MISSING};
}

os_file_info os_stream_info(FILE *stream)
{
    struct stat status;
    return fstat(fileno(stream), &status) == 0 ? info_of(&status)
                                               : (os_file_info){.kind = OS_MISSING};
}

static FILE *stream_on(int descriptor, const char *mode)
{
    FILE *stream = descriptor >= 0 ? fdopen(descriptor, mode) : NULL;
    if (!stream && descriptor >= 0) {
        close(descriptor);
    }
    return stream;
}

FILE *os_open(const char *path, os_open_mode mode)
{
    static const struct {
        int flags;
        const char *letters;
    } modes[] = {[OS_READ] = {O_RDONLY, "r"},
                 [OS_CREATE] = {O_RDWR | O_CREAT | O_EXCL, "w+"},
                 [OS_IN_PLACE] = {O_WRONLY | O_NOCTTY, "w"}};
    return stream_on(open(path, modes[mode].flags | O_CLOEXEC, 0666), modes[mode].letters);
}

/* Not tmpfile(), which ignores TMPDIR: a cluster's nodes often have little room in /tmp. */
FILE *os_open_temporary(const char **folder)
{
    const char *chosen = getenv("TMPDIR");
    *folder = chosen && *chosen ? chosen : "/tmp";
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/lanecheck-XXXXXX", *folder); /* if cut short, it is refused */
    const int descriptor = mkstemp(path);
    if (descriptor >= 0) {
        unlink(path);
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    }
    return stream_on(descriptor, "w+");
}

int os_output_descriptor(const char *path)
{
    static const char *const FOLDERS[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        return STDOUT_FILENO;
    }
    for (size_t i = 0; i < COUNT_OF(FOLDERS); i++) {
        const size_t length = strlen(FOLDERS[i]);
        if (strncmp(path, FOLDERS[i], length) == 0) {
            char *end = NULL;
            const long number = strtol(path + length, &end, 10);
            return end > path + length && *end == '\0' ? (int)number : -1;
        }
    }
    return strcmp(path, "/dev/stderr") == 0 ? STDERR_FILENO : -1;
}

FILE *os_open_descriptor(int descriptor)
{
    return stream_on(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "w");
}

bool os_read(FILE *stream, void *bytes, size_t capacity, size_t *count)
{
    ssize_t got;
    while ((got = read(fileno(stream), bytes, capacity)) < 0 && errno == EINTR) {
    }
    *count = got > 0 ? (size_t)got : 0;
    return got >= 0;
}

bool os_read_at(FILE *stream, void *bytes, size_t count, int64_t offset)
{
    errno = EIO; /* stands if the file is too short */
    return pread(fileno(stream), bytes, count, (off_t)offset) == (ssize_t)count;
}

bool os_write_at(FILE *stream, const void *bytes, size_t count, int64_t offset)
{
    for (size_t done = 0; done < count;) {
        const ssize_t put = pwrite(fileno(stream), (const char *)bytes + done, count - done,
                                   (off_t)offset + (off_t)done);
        if (put < 0 && errno != EINTR) {
            return false;
        }
        done += put > 0 ? (size_t)put : 0;
    }
    return true;
}

bool os_truncate(FILE *stream, int64_t size)
{
    return ftruncate(fileno(stream), (off_t)size) == 0;
}

FILE *os_lock(const char *path)
{
    FILE *lock = stream_on(open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666), "r+");
    if (!lock) {
        return NULL;
    }
    const bool is_held = flock(fileno(lock), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    /* Its last holder may have removed the file since it was opened here. */
    if (is_held || os_path_info(path).index != os_stream_info(lock).index) {
        fclose(lock);
        errno = EAGAIN;
        return NULL;
    }
    return lock;
}

void os_unlock(FILE *lock, const char *path)
{
    unlink(path);
    fclose(lock);
}

bool os_is_writable(const char *path)
{
    return access(path, W_OK) == 0;
}

void os_set_permissions(FILE *stream, unsigned permissions)
{
    (void)fchmod(fileno(stream), permissions);
}

char *os_follow_link(const char *path)
{
    struct stat entry;
    return lstat(path, &entry) == 0 && S_ISLNK(entry.st_mode) ? realpath(path, NULL) : strdup(path);
}

bool os_rename(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

bool os_hard_link(const char *from, const char *to)
{
    return link(from, to) == 0;
}

bool os_remove(const char *path)
{
    return unlink(path) == 0;
}

bool os_make_folder(const char *path)
{
    return mkdir(path, 0777) == 0;
}

bool os_remove_empty_folder(const char *path)
{
    return rmdir(path) == 0;
}

static bool read_names(DIR *folder, os_listing *listing)
{
    for (const struct dirent *entry; errno = 0, (entry = readdir(folder)) != NULL;) {
        if (!os_listing_add(listing, entry->d_name)) {
            return false;
        }
    }
    return errno == 0;
}

bool os_list_folder(const char *path, os_listing *listing)
{
    *listing = (os_listing){0};
    DIR *folder = opendir(path);
    if (!folder) {
        return false;
    }
    const bool whole = read_names(folder, listing);
    closedir(folder);
    return os_listing_finish(listing, whole);
}

bool os_expand_wildcards(const char *word, os_listing *paths)
{
    (void)word;
    *paths = (os_listing){0};
    return true;
}
