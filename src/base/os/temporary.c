#include "base/os/temporary.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/buffer.h"

/* Not tmpfile(), which ignores TMPDIR: a cluster's nodes often have little room in /tmp. */
lc_status temporary_open(FILE **file, lc_error *error)
{
    *file = NULL;
    const char *chosen = getenv("TMPDIR");
    const char *folder = chosen && *chosen ? chosen : "/tmp";
    buffer pattern = {0};
    buffer_format(&pattern, "%s/lanecheck-XXXXXX", folder);
    char *path;
    TRY(buffer_finish(&pattern, &path, error));
    const int descriptor = mkstemp(path);
    if (descriptor >= 0) {
        unlink(path);
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
        *file = fdopen(descriptor, "w+");
    }
    const lc_status status =
        *file ? LC_OK : error_system(error, folder, "make a temporary file (set TMPDIR)");
    if (!*file && descriptor >= 0) {
        close(descriptor);
    }
    free(path);
    return status;
}
