/* Atomic output files: each is written under a temporary name beside its path, then renamed. */
#ifndef BASE_IO_OUTPUT_H
#define BASE_IO_OUTPUT_H

#include <stdio.h>

#include "base/notes.h"

typedef struct output_file {
    FILE *stream;
    char *path, *temporary;
} output_file;

/* Refuses a path that is, by any name, one of the paths in `inputs` (which may be NULL).
 * A device, a pipe or a name for an open descriptor ("-", "/dev/stdout") is written in place. */
lc_status output_open(output_file *file, const char *path, const notes *inputs, lc_error *error);
/* Closes the file. If `status` is LC_OK and every write succeeded, puts it in place; otherwise
 * removes it and leaves what was at the path. Returns the first failure. */
lc_status output_close(output_file *file, lc_status status, lc_error *error);

lc_status output_write(const char *path, const char *bytes, size_t count, const notes *inputs,
                       lc_error *error);

/* A scratch file, to read and write, that vanishes when the caller passes it to fclose(). */
lc_status temporary_open(FILE **file, lc_error *error);

/* Makes a folder and its parents. */
lc_status output_make_folder(const char *path, lc_error *error);

#endif
