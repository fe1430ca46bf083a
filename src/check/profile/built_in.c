#include "check/profile/built_in.h"

#include <string.h>

#include "base/io/path.h"
#include "base/text/words.h"

static const char FOLDER[] = "data/profiles/";
static const char INCLUDE[] = "  # include: ";

const char *built_in_name(arena *memory, const embedded_file *file)
{
    const bool is_profile = strncmp(file->path, FOLDER, strlen(FOLDER)) == 0 &&
                            !strchr(file->path + strlen(FOLDER), '/');
    return is_profile ? path_stem(memory, file->path) : NULL;
}

static const char *with_includes(arena *memory, const char *text)
{
    const char *whole = "";
    for (const char *mark = strstr(text, INCLUDE); mark; mark = strstr(text, INCLUDE)) {
        const char *name = mark + strlen(INCLUDE);
        const size_t length = strcspn(name, "\n");
        const char *included =
            embedded_text(arena_format(memory, "%sparts/%.*s.yaml", FOLDER, (int)length, name));
        const bool is_last = name[length] == '\0' || name[length + 1] == '\0';
        whole = arena_format(memory, "%s%.*s%s", whole, (int)(mark - text), text,
                             included ? included : "");
        text = is_last ? "" : name + length + (name[length + 1] == '\n');
    }
    return arena_format(memory, "%s%s", whole, text);
}

lc_status built_in_profile(arena *memory, const char *name, const char **text, lc_error *error)
{
    suggestion nearest = {.typed = name};
    const char *known = "";
    for (const embedded_file *file = embedded_files; file->path; file++) {
        const char *own = built_in_name(memory, file);
        if (own && words_equal(own, name)) {
            *text = with_includes(memory, file->text);
            return arena_status(memory, error);
        }
        if (own) {
            suggestion_offer(&nearest, own);
            known = arena_format(memory, "%s%s, ", known, own);
        }
    }
    if (nearest.best) {
        return error_set(error, LC_ERROR_USAGE, "there is no profile '%s'; did you mean %s?", name,
                         nearest.best);
    }
    return error_set(error, LC_ERROR_USAGE,
                     "there is no profile '%s'; use %sor the path of a YAML file", name, known);
}
