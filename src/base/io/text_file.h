/* Small text files read whole: channel files, profiles, tables and lists. */
#ifndef BASE_IO_TEXT_FILE_H
#define BASE_IO_TEXT_FILE_H

#include "base/arena.h"
#include "base/io/checksum.h"

/* `*text` is valid UTF-8 with '\n' line ends, whatever the file's encoding, and lives in `memory`.
 * The path "-" is standard input. `sum` may be NULL. */
lc_status text_file_read(arena *memory, const char *path, char **text, checksum *sum,
                         lc_error *error);

#endif
