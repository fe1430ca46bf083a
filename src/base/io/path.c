#include "base/io/path.h"

#include <string.h>

#include "base/os/file.h"
#include "base/text/words.h"

bool path_exists(const char *path)
{
    return os_path_info(path).kind != OS_MISSING;
}

bool path_is_folder(const char *path)
{
    return os_path_info(path).kind == OS_FOLDER;
}

bool path_is_stream(const char *path)
{
    return strcmp(path, "-") == 0 || os_path_info(path).kind == OS_DEVICE;
}

static bool same_file(os_file_info one, os_file_info other)
{
    return one.kind != OS_MISSING && other.kind != OS_MISSING && one.volume == other.volume &&
           one.index == other.index;
}

bool path_same_file(const char *first, const char *second)
{
    return same_file(os_path_info(first), os_path_info(second));
}

static os_file_info info_with_dash_as(FILE *standard, const char *path)
{
    return strcmp(path, "-") == 0 ? os_stream_info(standard) : os_path_info(path);
}

const char *path_among_inputs(const char *path, const notes *inputs)
{
    const os_file_info file = info_with_dash_as(stdout, path);
    for (size_t i = 0; inputs && file.kind == OS_REGULAR && i < inputs->count; i++) {
        if (same_file(file, info_with_dash_as(stdin, inputs->items[i]))) {
            return inputs->items[i];
        }
    }
    return NULL;
}

size_t path_drive_length(const char *path)
{
    const char letter = (char)(path[0] | ('a' - 'A'));
    if (letter < 'a' || letter > 'z' || path[1] != ':') {
        return 0;
    }
    return OS_HAS_DRIVES || path[2] == '/' || path[2] == '\\' ? 2 : 0;
}

const char *path_name(const char *path)
{
    const char *name = path + (OS_HAS_DRIVES ? path_drive_length(path) : 0);
    for (const char *at = path; (at = strpbrk(at, OS_SEPARATORS)) != NULL;) {
        name = ++at;
    }
    return name;
}

/* A leading dot starts a name, not an extension. */
static void cut_extension(char *name)
{
    char *dot = strrchr(name, '.');
    if (dot && dot > name) {
        *dot = '\0';
    }
}

const char *path_stem(arena *memory, const char *path)
{
    char *stem = arena_text(memory, path_name(path));
    if (path_ends_with(stem, ".gz")) {
        cut_extension(stem);
    }
    cut_extension(stem);
    return stem;
}

const char *path_beside(arena *memory, const char *file, const char *path)
{
    const int folder_length = path[0] == '/' ? 0 : (int)(path_name(file) - file);
    char *joined = arena_format(memory, "%.*s%s", folder_length, file, path);
    const bool is_absolute = path[0] == '\\' || path_drive_length(path) > 0;
    if (memory->failed || (!is_absolute && !strchr(path, '\\'))) {
        return joined;
    }
    /* It was written on Windows, unless it names a file here as it stands. */
    const bool is_literal = !strchr(OS_SEPARATORS, '\\') && path_exists(joined);
    if (is_literal || is_absolute) {
        return is_literal ? joined : joined + folder_length;
    }
    for (char *at = joined + folder_length; (at = strchr(at, '\\')) != NULL;) {
        *at = '/';
    }
    return joined;
}

size_t path_value_length(const char *value)
{
    static const char key_letters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";
    const char *end = value + strcspn(value, ",");
    while (*end == ',') {
        const char *next = end + 1 + strspn(end + 1, " ");
        next += strspn(next, key_letters);
        if (strchr("=,", next[strspn(next, " ")])) { /* or the text ends there */
            break;
        }
        end += 1 + strcspn(end + 1, ",");
    }
    return (size_t)(end - value);
}

bool path_ends_with(const char *path, const char *ending)
{
    const size_t length = strlen(path), ending_length = strlen(ending);
    return length >= ending_length && words_equal(path + length - ending_length, ending);
}
