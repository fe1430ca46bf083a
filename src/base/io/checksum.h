/* Checksums that tell whether an input changed: XXH128, as `xxh128sum` prints it. */
#ifndef BASE_IO_CHECKSUM_H
#define BASE_IO_CHECKSUM_H

#include <stdint.h>

#include "base/error.h"

typedef struct checksum {
    char hex[33];
} checksum;

checksum checksum_from_halves(uint64_t high, uint64_t low);
checksum checksum_of_bytes(const char *bytes, size_t count);
/* Of the file as stored, compressed or not. */
lc_status checksum_of_file(const char *path, checksum *sum, lc_error *error);

#endif
