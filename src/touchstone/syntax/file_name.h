/* What the ending of a file's name says. */
#ifndef TOUCHSTONE_SYNTAX_FILE_NAME_H
#define TOUCHSTONE_SYNTAX_FILE_NAME_H

#include "base/common.h"

typedef struct file_ending {
    size_t ports;     /* the N of .sNp, .yNp and the like; else 0 */
    bool scattering;  /* .sNp itself */
    bool version_two; /* .ts */
    bool gzip;        /* .gz after any of these, or after none */
} file_ending;

file_ending file_name_read(const char *path);

#endif
