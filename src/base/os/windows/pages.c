#include "base/os/pages.h"

#include <malloc.h>
#include <math.h>
#include <stdlib.h>

#include "base/os/windows/win32.h"

double os_usable_memory(const char *root)
{
    (void)root;
    MEMORYSTATUSEX status = {.dwLength = sizeof status};
    double least = GlobalMemoryStatusEx(&status) ? (double)status.ullTotalPhys : INFINITY;
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION job = {0};
    QueryInformationJobObject(NULL, JobObjectExtendedLimitInformation, &job, sizeof job, NULL);
    if (job.BasicLimitInformation.LimitFlags & JOB_OBJECT_LIMIT_PROCESS_MEMORY) {
        least = fmin(least, (double)job.ProcessMemoryLimit);
    }
    if (job.BasicLimitInformation.LimitFlags & JOB_OBJECT_LIMIT_JOB_MEMORY) {
        least = fmin(least, (double)job.JobMemoryLimit);
    }
    return least;
}

double os_address_space_limit(void)
{
    return INFINITY;
}

/* Large pages need a privilege that users seldom have. */
void *pages_grow(void *array, size_t used, size_t bytes)
{
    (void)used;
    return realloc(array, bytes);
}

/* The C runtime has no such setting. */
void os_reuse_freed_pages(void)
{
}

void *os_allocate_aligned(size_t alignment, size_t bytes)
{
    return _aligned_malloc(bytes, alignment);
}

void os_free_aligned(void *memory)
{
    _aligned_free(memory);
}
