/* Reads the bytes of a file, a pipe or a block of memory, decompressing gzip and computing the
 * checksum on the way. Used by input.c. */
#ifndef BASE_IO_BYTE_STREAM_H
#define BASE_IO_BYTE_STREAM_H

#include <stdint.h>

#include "base/io/checksum.h"

typedef struct byte_stream byte_stream;

typedef struct byte_origin {
    const char *name;
    const char *path; /* "-" for standard input; NULL to read `bytes` */
    const unsigned char *bytes;
    size_t count;
    uint64_t limit;
} byte_origin;

lc_status byte_stream_open(const byte_origin *origin, byte_stream **opened, lc_error *error);
void byte_stream_close(byte_stream *stream);

/* Gives fewer than `capacity` bytes only at the end. */
lc_status byte_stream_read(byte_stream *stream, unsigned char *bytes, size_t capacity,
                           size_t *count, lc_error *error);

double byte_stream_progress(const byte_stream *stream);
checksum byte_stream_checksum(const byte_stream *stream);

#endif
