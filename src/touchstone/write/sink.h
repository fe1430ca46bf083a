/* The output of the writer: a file replaced by rename, with or without gzip, or standard output. */
#ifndef TOUCHSTONE_WRITE_SINK_H
#define TOUCHSTONE_WRITE_SINK_H

#include "base/notes.h"

typedef struct text_sink text_sink;

/* The path "-" is standard output. Refuses a path that is one of `inputs`. */
lc_status sink_open(const char *path, bool gzip, const notes *inputs, text_sink **sink,
                    lc_error *error);
lc_status sink_write(text_sink *sink, const char *text, size_t length, lc_error *error);
/* Puts the file in place if `status` is LC_OK, and returns the first failure. */
lc_status sink_close(text_sink *sink, lc_status status, lc_error *error);

#endif
