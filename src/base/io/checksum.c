#include "base/io/checksum.h"

#include <stdio.h>
#include <xxhash.h>

#include "base/os/file.h"

enum {
    CHUNK_BYTES = 1 << 15
};

checksum checksum_from_halves(uint64_t high, uint64_t low)
{
    checksum sum;
    snprintf(sum.hex, sizeof sum.hex, "%016llx%016llx", (unsigned long long)high,
             (unsigned long long)low);
    return sum;
}

checksum checksum_of_bytes(const char *bytes, size_t count)
{
    const XXH128_hash_t hash = XXH3_128bits(bytes, count);
    return checksum_from_halves(hash.high64, hash.low64);
}

static lc_status hash_stream(FILE *file, const char *path, checksum *sum, lc_error *error)
{
    XXH3_state_t *state = XXH3_createState();
    if (!state) {
        return error_no_memory(error);
    }
    XXH3_128bits_reset(state);
    char chunk[CHUNK_BYTES];
    for (size_t count = sizeof chunk; count == sizeof chunk;) {
        count = fread(chunk, 1, sizeof chunk, file);
        XXH3_128bits_update(state, chunk, count);
    }
    const lc_status status = ferror(file) ? error_system(error, path, "read it") : LC_OK;
    const XXH128_hash_t hash = XXH3_128bits_digest(state);
    *sum = checksum_from_halves(hash.high64, hash.low64);
    XXH3_freeState(state);
    return status;
}

lc_status checksum_of_file(const char *path, checksum *sum, lc_error *error)
{
    FILE *file = os_open(path, OS_READ);
    if (!file) {
        return error_system(error, path, "open it");
    }
    const lc_status status = hash_stream(file, path, sum, error);
    fclose(file);
    return status;
}
