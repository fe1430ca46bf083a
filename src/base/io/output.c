#include "base/io/output.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/io/path.h"
#include "base/memory.h"
#include "base/os/file.h"
#include "base/os/process.h"

enum {
    TEMPORARY_NAMES = 10000
};

static lc_status attach_stream(output_file *file, FILE *stream, lc_error *error)
{
    file->stream = stream;
    return stream ? LC_OK : error_system(error, file->path, "write it");
}

/* The temporary name is short, whatever the length of the path's. */
static lc_status open_beside(output_file *file, lc_error *error)
{
    const int folder_length = (int)(path_name(file->path) - file->path);
    for (int attempt = 0;; attempt++) {
        buffer name = {0};
        buffer_format(&name, "%.*s.lanecheck-%ld-%d.part", folder_length, file->path,
                      os_process_id(), attempt);
        TRY(buffer_finish(&name, &file->temporary, error));
        FILE *stream = os_open(file->temporary, OS_CREATE);
        if (stream || errno != EEXIST || attempt == TEMPORARY_NAMES) {
            return attach_stream(file, stream, error);
        }
        free(file->temporary);
        file->temporary = NULL;
    }
}

/* A link stays a link, and the file keeps its permissions. */
static lc_status open_replacement(output_file *file, unsigned permissions, lc_error *error)
{
    char *target = os_is_writable(file->path) ? os_follow_link(file->path) : NULL;
    if (!target) {
        return error_system(error, file->path, "write it");
    }
    free(file->path);
    file->path = target;
    TRY(open_beside(file, error));
    os_set_permissions(file->stream, permissions);
    return LC_OK;
}

static lc_status open_stream(output_file *file, const notes *inputs, lc_error *error)
{
    const char *input = path_among_inputs(file->path, inputs);
    if (input) {
        return error_at(error, LC_ERROR_USAGE,
                        strcmp(file->path, "-") == 0 ? "/dev/stdout" : file->path, 0,
                        "this would overwrite the input %s; choose another name", input);
    }
    const int descriptor = os_output_descriptor(file->path);
    if (descriptor >= 0) {
        return attach_stream(file, os_open_descriptor(descriptor), error);
    }
    const os_file_info old = os_path_info(file->path);
    if (old.kind == OS_MISSING) {
        return open_beside(file, error);
    }
    return old.kind == OS_REGULAR ? open_replacement(file, old.permissions, error)
                                  : attach_stream(file, os_open(file->path, OS_IN_PLACE), error);
}

lc_status temporary_open(FILE **file, lc_error *error)
{
    const char *folder;
    *file = os_open_temporary(&folder);
    return *file ? LC_OK : error_system(error, folder, "make a temporary file (set TMPDIR)");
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
    const bool made_temporary = file->stream && file->temporary;
    if (file->stream) {
        status = close_stream(file, status, error);
    }
    if (made_temporary && status == LC_OK && !os_rename(file->temporary, file->path)) {
        status = error_system(error, file->path, "put it in place");
    }
    if (made_temporary && status != LC_OK) {
        os_remove(file->temporary);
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
    if (path_is_folder(path) || os_make_folder(path)) {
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

/* From the end back to the first parent that exists, as the start of a path such as
 * \\server\share\a is no folder that could be made. */
static lc_status make_with_parents(char *path, lc_error *error)
{
    size_t length = (size_t)(path_name(path) - path);
    if (length > 1 && length > path_drive_length(path) && !path_is_folder(path)) {
        const char separator = path[--length];
        path[length] = '\0';
        TRY(make_with_parents(path, error));
        path[length] = separator;
    }
    return make_one_folder(path, error);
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
    const lc_status status = make_with_parents(partial, error);
    free(partial);
    return status;
}
