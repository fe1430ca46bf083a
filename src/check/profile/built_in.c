#include "check/profile/built_in.h"

#include <string.h>

#include "base/argument.h"
#include "base/config/embedded.h"
#include "base/io/path.h"
#include "base/text/words.h"
#include "check/profile/profile.h"
#include "lanecheck/check.h"

static const char FOLDER[] = "data/profiles/";
static const char INCLUDE[] = "  # include: ";

/* NULL if the file is no profile. */
static const char *profile_name(arena *memory, const embedded_file *file)
{
    const bool is_profile = strncmp(file->path, FOLDER, strlen(FOLDER)) == 0 &&
                            !strchr(file->path + strlen(FOLDER), '/');
    return is_profile ? path_stem(memory, file->path) : NULL;
}

static const char *with_parts(arena *memory, const char *text)
{
    const char *whole = "";
    for (const char *mark = strstr(text, INCLUDE); mark; mark = strstr(text, INCLUDE)) {
        const char *name = mark + strlen(INCLUDE);
        const size_t length = strcspn(name, "\n");
        const char *loaded_segment =
            embedded_text(arena_format(memory, "%sparts/%.*s.yaml", FOLDER, (int)length, name));
        const bool is_last = name[length] == '\0' || name[length + 1] == '\0';
        whole = arena_format(memory, "%s%.*s%s", whole, (int)(mark - text), text,
                             loaded_segment ? loaded_segment : "");
        text = is_last ? "" : name + length + (name[length + 1] == '\n');
    }
    return arena_format(memory, "%s%s", whole, text);
}

lc_status built_in_profile(arena *memory, const char *name, const char **text, lc_error *error)
{
    suggestion nearest = {.typed = name};
    const char *known = "";
    for (const embedded_file *file = embedded_files; file->path; file++) {
        const char *own = profile_name(memory, file);
        if (own && words_equal(own, name)) {
            *text = with_parts(memory, file->text);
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

static lc_status list_profiles(arena *memory, buffer *out, lc_error *error)
{
    for (const embedded_file *file = embedded_files; file->path; file++) {
        const char *name = profile_name(memory, file);
        if (name) {
            profile loaded;
            TRY(profile_load(memory, name, &loaded, error));
            const dimension unit = profile_rate_dimension(&loaded);
            buffer_format(out, "%-14s%s, %s to %s\n", name, loaded.title,
                          quantity_show(loaded.least_rate, unit).text,
                          quantity_show(loaded.most_rate, unit).text);
        }
    }
    return LC_OK;
}

lc_status lc_profile_text(const char *name, char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    arena memory = {0};
    buffer out = {0};
    const char *yaml = "";
    lc_status status =
        name ? built_in_profile(&memory, name, &yaml, error) : list_profiles(&memory, &out, error);
    if (status == LC_OK) {
        buffer_add(&out, yaml);
        status = buffer_finish(&out, text, error);
    }
    buffer_free(&out);
    arena_free(&memory);
    return status;
}
