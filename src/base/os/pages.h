/* Large arrays on huge pages. Touching fresh memory costs a fault every 4 kB, which in a virtual
 * machine takes longer than filling it. */
#ifndef BASE_OS_PAGES_H
#define BASE_OS_PAGES_H

#include <stddef.h>

/* As realloc() for an array of `used` bytes, and released with free(). It may be copied, so
 * there must be memory for those bytes twice. */
void *pages_grow(void *array, size_t used, size_t bytes);

#endif
