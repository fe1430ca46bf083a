#undef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */
#include "base/os/pages.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/os/file.h"

enum {
    HUGE_PAGE = 2 << 20,
    LARGEST_REUSED = 32 << 20, /* the most that mallopt() allows */
    MOST_KEPT = 128 << 20
};

static double resource_limit(int resource)
{
    struct rlimit limit;
    const bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return limited ? (double)limit.rlim_cur : INFINITY;
}

/* The least limit in the file `name` of `group` ("/slurm/job_7") and of each group above it.
 * A group with no limit lacks the file, or has "max" in it. */
static double group_limit(const char *root, const char *mount, const char *group, const char *name)
{
    double least = INFINITY;
    for (int length = (int)strcspn(group, "\n"); length >= 0; length--) {
        char path[PATH_MAX], line[32];
        snprintf(path, sizeof path, "%s%s%.*s/%s", root, mount, length, group, name);
        FILE *file = strchr("/\n", group[length]) ? os_open(path, OS_READ) : NULL;
        if (file) {
            const unsigned long long bytes =
                fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
            least = bytes > 0 ? fmin(least, (double)bytes) : least;
            fclose(file);
        }
    }
    return least;
}

/* Each line of /proc/self/cgroup is "ID:CONTROLLERS:GROUP"; version 2's is "0::GROUP". */
static double cgroup_limit(const char *root)
{
    char line[PATH_MAX], v1[PATH_MAX] = "", v2[PATH_MAX] = "";
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *file = os_open(line, OS_READ);
    while (file && fgets(line, sizeof line, file)) {
        const char *group = strstr(line, ":/"), *memory = strstr(line, "memory");
        if (group && strncmp(line, "0::", 3) == 0) {
            snprintf(v2, sizeof v2, "%s", group + 1);
        } else if (group && memory && memory < group) {
            snprintf(v1, sizeof v1, "%s", group + 1);
        }
    }
    if (file) {
        fclose(file);
    }
    return fmin(group_limit(root, "/sys/fs/cgroup", v2, "memory.max"),
                group_limit(root, "/sys/fs/cgroup/memory", v1, "memory.limit_in_bytes"));
}

static double physical_memory(void)
{
#ifdef _SC_PHYS_PAGES /* not in POSIX */
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0) {
        return (double)pages * (double)sysconf(_SC_PAGESIZE);
    }
#endif
    return INFINITY;
}

double os_address_space_limit(void)
{
    return fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA));
}

double os_usable_memory(const char *root)
{
    return fmin(fmin(physical_memory(), cgroup_limit(root)), os_address_space_limit());
}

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

void os_reuse_freed_pages(void)
{
#ifdef __GLIBC__
    if (!isfinite(os_address_space_limit())) {
        (void)mallopt(M_MMAP_THRESHOLD, LARGEST_REUSED);
        (void)mallopt(M_TRIM_THRESHOLD, MOST_KEPT);
    }
#endif
}

void *os_allocate_aligned(size_t alignment, size_t bytes)
{
    void *memory = NULL;
    return posix_memalign(&memory, alignment, bytes) == 0 ? memory : NULL;
}

void os_free_aligned(void *memory)
{
    free(memory);
}
