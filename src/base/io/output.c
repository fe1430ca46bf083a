#include "base/io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/buffer.h"
#include "base/io/path.h"
#include "base/memory.h"

enum {
    TEMPORARY_NAMES = 10000,
    FILE_MODE = 0666, /* both less the umask */
    FOLDER_MODE = 0777
};

/* The open descriptor that `path` stands for, or -1. */
static int named_descriptor(const char *path)
{
    static const char *const FOLDERS[] = {"/dev/fd/", "/proc/self/fd/"};
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        return STDOUT_FILENO;
    }
    if (strcmp(path, "/dev/stderr") == 0) {
        return STDERR_FILENO;
    }
    for (size_t i = 0; i < COUNT_OF(FOLDERS); i++) {
        const size_t length = strlen(FOLDERS[i]);
        if (strncmp(path, FOLDERS[i], length) == 0) {
            char *end = NULL;
            const long number = strtol(path + length, &end, 10);
            return end > path + length && *end == '\0' ? (int)number : -1;
        }
    }
    return -1;
}

static lc_status protect_inputs(const char *path, const notes *inputs, lc_error *error)
{
    for (size_t i = 0; inputs && i < inputs->count; i++) {
        const char *input = inputs->items[i];
        if (path_same_file(path, strcmp(input, "-") == 0 ? "/dev/stdin" : input)) {
            return error_at(error, LC_ERROR_USAGE, path, 0,
                            "this would overwrite the input %s; choose another name", input);
        }
    }
    return LC_OK;
}

static lc_status attach_stream(output_file *file, int descriptor, lc_error *error)
{
    file->stream = descriptor >= 0 ? fdopen(descriptor, "w") : NULL;
    if (file->stream) {
        return LC_OK;
    }
    error_describe_system(error, file->path, "write it");
    if (descriptor >= 0) {
        close(descriptor);
    }
    return LC_ERROR_SYSTEM;
}

/* Not mkstemp(), which ignores the umask. The name is short, whatever the length of the path's. */
static lc_status open_temporary(output_file *file, lc_error *error)
{
    const char *slash = strrchr(file->path, '/');
    const int folder_length = slash ? (int)(slash + 1 - file->path) : 0;
    int descriptor = -1;
    for (int attempt = 0; attempt < TEMPORARY_NAMES; attempt++) {
        buffer name = {0};
        buffer_format(&name, "%.*s.lanecheck-%ld-%d.part", folder_length, file->path,
                      (long)getpid(), attempt);
        char *temporary = NULL;
        TRY(buffer_finish(&name, &temporary, error));
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, FILE_MODE);
        if (descriptor >= 0) {
            file->temporary = temporary;
            break;
        }
        const int cause = errno;
        free(temporary);
        errno = cause;
        if (cause != EEXIST) {
            break;
        }
    }
    return attach_stream(file, descriptor, error);
}

/* A link stays a link, and the file keeps its permissions. */
static lc_status open_replacement(output_file *file, const struct stat *old, lc_error *error)
{
    struct stat entry;
    if (access(file->path, W_OK) != 0 || lstat(file->path, &entry) != 0) {
        return error_system(error, file->path, "write it");
    }
    if (S_ISLNK(entry.st_mode)) {
        char *target = realpath(file->path, NULL);
        if (!target) {
            return error_system(error, file->path, "follow the link");
        }
        free(file->path);
        file->path = target;
    }
    TRY(open_temporary(file, error));
    (void)fchmod(fileno(file->stream), old->st_mode & 0777); /* not every file system has them */
    return LC_OK;
}

static lc_status open_stream(output_file *file, const notes *inputs, lc_error *error)
{
    const int descriptor = named_descriptor(file->path);
    struct stat old;
    const bool exists =
        descriptor >= 0 ? fstat(descriptor, &old) == 0 : stat(file->path, &old) == 0;
    if (exists && S_ISREG(old.st_mode)) {
        TRY(protect_inputs(descriptor == STDOUT_FILENO ? "/dev/stdout" : file->path, inputs,
                           error));
    }
    if (descriptor >= 0) {
        return attach_stream(file, fcntl(descriptor, F_DUPFD_CLOEXEC, 0), error);
    }
    if (!exists) {
        return open_temporary(file, error);
    }
    if (S_ISREG(old.st_mode)) {
        return open_replacement(file, &old, error);
    }
    return attach_stream(file, open(file->path, O_WRONLY | O_CLOEXEC | O_NOCTTY), error);
}

lc_status output_open(output_file *file, const char *path, const notes *inputs, lc_error *error)
{
    *file = (output_file){0};
    if (path[0] == '\0') {
        return error_set(error, LC_ERROR_USAGE, "the file to write has an empty name");
    }
    file->path = memory_copy_text(path, error);
    const lc_status status = file->path ? open_stream(file, inputs, error) : LC_ERROR_MEMORY;
    if (status != LC_OK) {
        (void)output_close(file, status, error);
    }
    return status;
}

static lc_status close_stream(output_file *file, lc_status status, lc_error *error)
{
    const bool lost_bytes = ferror(file->stream) != 0;
    if (fclose(file->stream) != 0 && status == LC_OK) {
        return error_system(error, file->path, "write it");
    }
    if (lost_bytes && status == LC_OK) {
        return error_at(error, LC_ERROR_SYSTEM, file->path, 0,
                        "cannot write all of it: the disk is full, or the pipe closed");
    }
    return status;
}

lc_status output_close(output_file *file, lc_status status, lc_error *error)
{
    if (file->stream) {
        status = close_stream(file, status, error);
    }
    if (file->temporary && status == LC_OK && rename(file->temporary, file->path) != 0) {
        status = error_system(error, file->path, "put it in place");
    }
    if (file->temporary && status != LC_OK) {
        unlink(file->temporary);
    }
    free(file->temporary);
    free(file->path);
    *file = (output_file){0};
    return status;
}

lc_status output_write(const char *path, const char *bytes, size_t count, const notes *inputs,
                       lc_error *error)
{
    output_file file;
    TRY(output_open(&file, path, inputs, error));
    const bool written = count == 0 || fwrite(bytes, 1, count, file.stream) == count;
    return output_close(&file, written ? LC_OK : error_system(error, path, "write it"), error);
}

static lc_status make_one_folder(const char *path, lc_error *error)
{
    if (path_is_folder(path) || mkdir(path, FOLDER_MODE) == 0) {
        return LC_OK;
    }
    if (errno != EEXIST) {
        return error_system(error, path, "make the folder");
    }
    if (path_is_folder(path)) {
        return LC_OK; /* another process was quicker */
    }
    return error_at(error, LC_ERROR_SYSTEM, path, 0,
                    "this is a file, not a folder; choose another name");
}

lc_status output_make_folder(const char *path, lc_error *error)
{
    if (path[0] == '\0') {
        return error_set(error, LC_ERROR_USAGE, "the folder to write into has an empty name");
    }
    char *partial = memory_copy_text(path, error);
    if (!partial) {
        return LC_ERROR_MEMORY;
    }
    lc_status status = LC_OK;
    for (char *slash = strchr(partial + 1, '/'); slash && status == LC_OK;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        status = make_one_folder(partial, error);
        *slash = '/';
    }
    free(partial);
    return status == LC_OK ? make_one_folder(path, error) : status;
}
