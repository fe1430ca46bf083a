#include "base/io/byte_stream.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>
#include <zlib.h>
#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h> /* hashes with the widest vectors that the processor has */
#endif

#include "base/memory.h"
#include "base/os/file.h"

enum {
    PACKED_BYTES = 1 << 15,
    GZIP_WINDOW = 16 + MAX_WBITS
};

static const unsigned char GZIP_MAGIC[] = {0x1F, 0x8B};

struct byte_stream {
    byte_origin origin;
    FILE *file; /* NULL for bytes in memory */
    bool stored_ended;
    uint64_t size; /* as stored; 0 if unknown */
    uint64_t stored_count, unpacked_count;
    XXH3_state_t *hash;
    bool gzip, within_member;
    z_stream zlib; /* its input is what was read ahead, gzip or not */
    unsigned char packed[PACKED_BYTES];
};

static lc_status check_limit(const byte_stream *stream, uint64_t count, lc_error *error)
{
    if (count <= stream->origin.limit) {
        return LC_OK;
    }
    return error_at(error, LC_ERROR_LIMIT, stream->origin.name, 0,
                    "%s more than %llu MiB, the limit for this kind of file; check that it is the "
                    "right file, or make it smaller",
                    stream->gzip ? "it unpacks to" : "it holds",
                    (unsigned long long)(stream->origin.limit >> 20));
}

static bool read_some(const byte_stream *stream, unsigned char *bytes, size_t capacity,
                      size_t *count)
{
    if (stream->file) {
        return os_read(stream->file, bytes, capacity, count);
    }
    const size_t left = stream->origin.count - (size_t)stream->stored_count;
    *count = left < capacity ? left : capacity;
    if (*count > 0) {
        memcpy(bytes, stream->origin.bytes + stream->stored_count, *count);
    }
    return true;
}

static lc_status read_stored(byte_stream *stream, unsigned char *bytes, size_t capacity,
                             size_t *count, lc_error *error)
{
    *count = 0;
    while (*count < capacity && !stream->stored_ended) {
        size_t got = 0;
        if (!read_some(stream, bytes + *count, capacity - *count, &got)) {
            return error_system(error, stream->origin.name, "read it");
        }
        *count += got;
        stream->stored_count += got;
        stream->stored_ended = got == 0;
    }
    XXH3_128bits_update(stream->hash, bytes, *count);
    return check_limit(stream, stream->stored_count, error);
}

static lc_status read_ahead(byte_stream *stream, size_t wanted, lc_error *error)
{
    size_t count = 0;
    TRY(read_stored(stream, stream->packed, wanted, &count, error));
    stream->zlib.next_in = stream->packed;
    stream->zlib.avail_in = (uInt)count;
    return LC_OK;
}

/* A gzip file may be several members end to end, and be padded with zeros. */
static lc_status inflate_some(byte_stream *stream, lc_error *error)
{
    z_stream *zlib = &stream->zlib;
    if (!stream->within_member && *zlib->next_in == 0) {
        zlib->next_in++;
        zlib->avail_in--;
        return LC_OK;
    }
    const int result = inflate(zlib, Z_NO_FLUSH);
    stream->within_member = result != Z_STREAM_END;
    if (result == Z_OK || (result == Z_STREAM_END && inflateReset(zlib) == Z_OK)) {
        return LC_OK;
    }
    if (result == Z_MEM_ERROR) {
        return error_no_memory(error);
    }
    return error_at(error, LC_ERROR_FORMAT, stream->origin.name, 0,
                    "its gzip data is damaged (%s); copy or compress the file again",
                    zlib->msg ? zlib->msg : "the file looks cut short");
}

static lc_status read_gzip(byte_stream *stream, unsigned char *bytes, size_t capacity,
                           size_t *count, lc_error *error)
{
    z_stream *zlib = &stream->zlib;
    *count = 0;
    while (*count < capacity) {
        if (zlib->avail_in == 0) {
            TRY(read_ahead(stream, sizeof stream->packed, error));
        }
        if (zlib->avail_in == 0 && !stream->within_member) {
            break;
        }
        zlib->next_out = bytes + *count;
        zlib->avail_out = capacity - *count < UINT_MAX ? (uInt)(capacity - *count) : UINT_MAX;
        TRY(inflate_some(stream, error));
        *count = (size_t)(zlib->next_out - bytes);
    }
    stream->unpacked_count += *count;
    return check_limit(stream, stream->unpacked_count, error);
}

lc_status byte_stream_read(byte_stream *stream, unsigned char *bytes, size_t capacity,
                           size_t *count, lc_error *error)
{
    if (stream->gzip) {
        return read_gzip(stream, bytes, capacity, count, error);
    }
    size_t ahead = 0;
    for (; ahead < capacity && stream->zlib.avail_in > 0; stream->zlib.avail_in--) {
        bytes[ahead++] = *stream->zlib.next_in++;
    }
    TRY(read_stored(stream, bytes + ahead, capacity - ahead, count, error));
    *count += ahead;
    return LC_OK;
}

static lc_status open_path(byte_stream *stream, lc_error *error)
{
    const byte_origin *origin = &stream->origin;
    stream->file = strcmp(origin->path, "-") == 0 ? stdin : os_open(origin->path, OS_READ);
    const os_file_info info =
        stream->file ? os_stream_info(stream->file) : (os_file_info){.kind = OS_MISSING};
    if (info.kind == OS_MISSING) {
        return error_system(error, origin->name, "open it");
    }
    if (info.kind == OS_FOLDER) {
        return error_at(error, LC_ERROR_SYSTEM, origin->name, 0,
                        "it is a folder; name a file in it");
    }
    stream->size = info.size;
    return LC_OK;
}

static lc_status start(byte_stream *stream, lc_error *error)
{
    if (stream->origin.path) {
        TRY(open_path(stream, error));
    }
    TRY(check_limit(stream, stream->size, error));
    stream->hash = XXH3_createState();
    if (!stream->hash) {
        return error_no_memory(error);
    }
    XXH3_128bits_reset(stream->hash);
    TRY(read_ahead(stream, sizeof GZIP_MAGIC, error));
    if (stream->zlib.avail_in < sizeof GZIP_MAGIC ||
        memcmp(stream->packed, GZIP_MAGIC, sizeof GZIP_MAGIC) != 0) {
        return LC_OK;
    }
    stream->gzip = inflateInit2(&stream->zlib, GZIP_WINDOW) == Z_OK;
    return stream->gzip ? LC_OK : error_no_memory(error);
}

lc_status byte_stream_open(const byte_origin *origin, byte_stream **opened, lc_error *error)
{
    byte_stream *stream = memory_array(1, sizeof *stream, error);
    if (!stream) {
        return LC_ERROR_MEMORY;
    }
    stream->origin = *origin;
    stream->size = origin->count;
    const lc_status status = start(stream, error);
    if (status != LC_OK) {
        byte_stream_close(stream);
        return status;
    }
    *opened = stream;
    return LC_OK;
}

void byte_stream_close(byte_stream *stream)
{
    if (!stream) {
        return;
    }
    if (stream->gzip) {
        inflateEnd(&stream->zlib);
    }
    if (stream->file && stream->file != stdin) {
        fclose(stream->file);
    }
    XXH3_freeState(stream->hash);
    free(stream);
}

double byte_stream_progress(const byte_stream *stream)
{
    if (stream->size == 0 || stream->stored_count > stream->size) {
        return 0;
    }
    return (double)(stream->stored_count - stream->zlib.avail_in) / (double)stream->size;
}

checksum byte_stream_checksum(const byte_stream *stream)
{
    const XXH128_hash_t hash = XXH3_128bits_digest(stream->hash);
    return checksum_from_halves(hash.high64, hash.low64);
}
