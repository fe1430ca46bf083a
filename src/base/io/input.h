/* A file as a stream of text, whatever its compression, encoding and line ends. */
#ifndef BASE_IO_INPUT_H
#define BASE_IO_INPUT_H

#include <stdint.h>

#include "base/io/checksum.h"

typedef struct input input;

/* The path "-" is standard input. Gzip is known by its content, not its name. More than `limit`
 * bytes, as stored or unpacked, is LC_ERROR_LIMIT. `path` must outlive the input. */
lc_status input_open(const char *path, uint64_t limit, input **opened, lc_error *error);
/* The same for a file held in memory, which must outlive the input. `name` is for messages. */
lc_status input_open_bytes(const char *name, const void *bytes, size_t count, uint64_t limit,
                           input **opened, lc_error *error);
void input_close(input *source);

/* Gives the next bytes of text: fewer than `capacity` only at the end, and none after it. Every
 * line end is '\n' and there is no byte-order mark. UTF-16 and UTF-32 come as UTF-8; other bytes
 * come as they are, so they may be in a legacy code page, or not text at all. */
lc_status input_read(input *source, char *text, size_t capacity, size_t *count, lc_error *error);

/* The path, or "standard input". */
const char *input_name(const input *source);
/* The share of the file that has been read, from 0 to 1; 0 if its size is unknown, as a pipe's. */
double input_progress(const input *source);
/* Of the bytes as stored, once all have been read. */
checksum input_checksum(const input *source);

#endif
