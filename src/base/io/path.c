#include "base/io/path.h"

#include <string.h>
#include <sys/stat.h>

#include "base/text/words.h"

bool path_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0;
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_is_stream(const char *path)
{
    struct stat status;
    return strcmp(path, "-") == 0 ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

bool path_same_file(const char *first, const char *second)
{
    struct stat one, other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

static const char *last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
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
    char *stem = arena_text(memory, last_component(path));
    if (path_ends_with(stem, ".gz")) {
        cut_extension(stem);
    }
    cut_extension(stem);
    return stem;
}

const char *path_beside(arena *memory, const char *file, const char *path)
{
    const int folder_length = path[0] == '/' ? 0 : (int)(last_component(file) - file);
    return arena_format(memory, "%.*s%s", folder_length, file, path);
}

bool path_ends_with(const char *path, const char *ending)
{
    const size_t length = strlen(path), ending_length = strlen(ending);
    return length >= ending_length && words_equal(path + length - ending_length, ending);
}
