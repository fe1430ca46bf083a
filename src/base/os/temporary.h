/* Files that vanish when they are closed. */
#ifndef BASE_OS_TEMPORARY_H
#define BASE_OS_TEMPORARY_H

#include <stdio.h>

#include "base/error.h"

/* For reading and writing; no child process inherits it. The caller passes `*file` to fclose(). */
lc_status temporary_open(FILE **file, lc_error *error);

#endif
