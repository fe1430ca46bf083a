#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */
#include "base/os/pages.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20
};

void *pages_grow(void *array, size_t used, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t whole = (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *moved = NULL;
    if (bytes >= HUGE_PAGE / 2 && whole >= bytes && posix_memalign(&moved, HUGE_PAGE, whole) == 0) {
        (void)madvise(moved, whole, MADV_HUGEPAGE); /* only a hint */
        memcpy(moved, array, used);
        free(array);
        return moved;
    }
#else
    (void)used;
#endif
    return realloc(array, bytes);
}
