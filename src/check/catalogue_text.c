/* A catalogue of cables, as `lanecheck catalogue` lists it. */
#include "base/argument.h"
#include "lanecheck/check.h"
#include "model/cable/catalogue.h"

lc_status lc_catalogue_text(const char *path, char **text, lc_error *error)
{
    REQUIRE_OUTPUT(text);
    buffer out = {0};
    const lc_status status = catalogue_describe(path, &out, error);
    if (status != LC_OK) {
        buffer_free(&out);
        return status;
    }
    return buffer_finish(&out, text, error);
}
