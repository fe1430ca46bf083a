#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/os/pages.h"

/* Smaller requests are not worth asking the system about. */
static const double SMALL_BYTES = 32e6;

void *memory_array(size_t count, size_t size, lc_error *error)
{
    void *items = calloc(count ? count : 1, size);
    if (!items) {
        (void)error_no_memory(error);
    }
    return items;
}

void *memory_grow(void *items, size_t *capacity, size_t needed, size_t size, lc_error *error)
{
    if (items && needed <= *capacity) {
        return items;
    }
    const size_t roomy = *capacity + *capacity / 2 + 8;
    const size_t count = needed > roomy ? needed : roomy;
    void *moved = count <= SIZE_MAX / size ? realloc(items, count * size) : NULL;
    if (!moved) {
        (void)error_no_memory(error);
        return NULL;
    }
    *capacity = count;
    return moved;
}

char *memory_copy_text(const char *original, lc_error *error)
{
    char *copy = strdup(original);
    if (!copy) {
        (void)error_no_memory(error);
    }
    return copy;
}

lc_status memory_check(double bytes, const char *what, lc_error *error)
{
    if (bytes <= SMALL_BYTES) {
        return LC_OK;
    }
    const double usable = 0.8 * os_usable_memory("");
    if (bytes <= usable) {
        return LC_OK;
    }
    return error_set(error, LC_ERROR_MEMORY,
                     "%s needs %.0f MB of memory, and %.0f MB can be used here; "
                     "use fewer ports or frequencies, or a larger machine",
                     what, bytes / 1e6, usable / 1e6);
}
