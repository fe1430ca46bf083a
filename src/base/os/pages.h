/* Memory as the system sees it: how much this process may use, and huge pages for large arrays. */
#ifndef BASE_OS_PAGES_H
#define BASE_OS_PAGES_H

#include <stddef.h>

/* In bytes, the least of the physical memory, the process's resource limits, and the limits of its
 * cgroup (a container or a Slurm job) and of those above it, or of its job object on Windows. /proc
 * and /sys are looked for under `root`, which is "" except in tests. */
double os_usable_memory(const char *root);

/* In bytes, the limit on memory that is reserved, whether or not it is used (ulimit -v and -d).
 * INFINITY if there is none. */
double os_address_space_limit(void);

/* As realloc() for an array of `used` bytes, but on huge pages: a page fault every 4 kB takes
 * longer in a virtual machine than filling the page. The array may be copied, so there must be
 * memory for those bytes twice. It is released with free(). */
void *pages_grow(void *array, size_t used, size_t bytes);

/* For a program, not a library: freed arrays are kept for the next, whose pages would otherwise
 * each fault again. It does nothing under a limit on the address space. */
void os_reuse_freed_pages(void);

/* `alignment` is a power of two. The memory is released with os_free_aligned(), not free(). */
void *os_allocate_aligned(size_t alignment, size_t bytes);
void os_free_aligned(void *memory);

#endif
