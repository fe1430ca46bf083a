#include "touchstone/write/sink.h"

#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "base/io/output.h"
#include "base/memory.h"

enum {
    GZIP_WINDOW = 16 + MAX_WBITS,
    ZLIB_MEMORY_LEVEL = 8, /* its default */
    PACKED_BYTES = 1 << 16
};

struct text_sink {
    const char *name;
    output_file file;
    bool gzip;
    z_stream zlib;
    unsigned char packed[PACKED_BYTES];
};

static lc_status put(const text_sink *sink, const void *bytes, size_t count, lc_error *error)
{
    return fwrite(bytes, 1, count, sink->file.stream) == count
               ? LC_OK
               : error_system(error, sink->name, "write it");
}

static lc_status pack(text_sink *sink, const char *text, size_t length, int flush, lc_error *error)
{
    z_stream *zlib = &sink->zlib;
    zlib->next_in = (const unsigned char *)text;
    zlib->avail_in = (uInt)length;
    do {
        zlib->next_out = sink->packed;
        zlib->avail_out = sizeof sink->packed;
        (void)deflate(zlib, flush); /* it fails only on a stream that was never set up */
        TRY(put(sink, sink->packed, sizeof sink->packed - zlib->avail_out, error));
    } while (zlib->avail_out == 0);
    return LC_OK;
}

lc_status sink_open(const char *path, bool gzip, const notes *inputs, text_sink **sink,
                    lc_error *error)
{
    text_sink *made = memory_array(1, sizeof *made, error);
    if (!made) {
        return LC_ERROR_MEMORY;
    }
    const lc_status status = output_open(&made->file, path, inputs, error);
    if (status != LC_OK) {
        free(made);
        return status;
    }
    made->name = strcmp(path, "-") == 0 ? "standard output" : path;
    /* Digits barely repeat, so a harder search takes several times as long for a few per cent. */
    made->gzip = gzip && deflateInit2(&made->zlib, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW,
                                      ZLIB_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK;
    if (made->gzip != gzip) {
        (void)sink_close(made, LC_ERROR_MEMORY, NULL);
        return error_no_memory(error);
    }
    *sink = made;
    return LC_OK;
}

lc_status sink_write(text_sink *sink, const char *text, size_t length, lc_error *error)
{
    return sink->gzip ? pack(sink, text, length, Z_NO_FLUSH, error)
                      : put(sink, text, length, error);
}

lc_status sink_close(text_sink *sink, lc_status status, lc_error *error)
{
    if (sink->gzip) {
        status = status == LC_OK ? pack(sink, "", 0, Z_FINISH, error) : status;
        deflateEnd(&sink->zlib);
    }
    if (status == LC_OK && fflush(sink->file.stream) != 0) {
        status = error_system(error, sink->name, "write it");
    }
    status = output_close(&sink->file, status, error);
    free(sink);
    return status;
}
