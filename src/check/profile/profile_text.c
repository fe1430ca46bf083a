/* What `lanecheck profiles` prints. */
#include "base/argument.h"
#include "check/profile/built_in.h"
#include "check/profile/profile.h"
#include "lanecheck/check.h"

static lc_status list_profiles(arena *memory, buffer *out, lc_error *error)
{
    for (const embedded_file *file = embedded_files; file->path; file++) {
        const char *name = built_in_name(memory, file);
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
