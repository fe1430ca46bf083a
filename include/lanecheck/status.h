/* How calls report failure. */
#ifndef LANECHECK_STATUS_H
#define LANECHECK_STATUS_H

#include <stddef.h>

#if defined(__GNUC__)
#define LC_VISIBLE __attribute__((visibility("default")))
#else
#define LC_VISIBLE
#endif

#ifdef __cplusplus
#define LC_API extern "C" LC_VISIBLE
#else
#define LC_API LC_VISIBLE
#endif

/* Later releases may add values: treat anything but LC_OK as failure. */
typedef enum lc_status {
    LC_OK = 0,
    LC_ERROR_USAGE = 1,      /* a key, value or combination that cannot be used */
    LC_ERROR_FORMAT = 2,     /* a file that is not what it should be */
    LC_ERROR_DATA = 3,       /* readable data that cannot serve, such as a file with no thru */
    LC_ERROR_LIMIT = 4,      /* past a stated size limit */
    LC_ERROR_MEMORY = 5,     /* the work does not fit in memory */
    LC_ERROR_SYSTEM = 6,     /* a file could not be opened, read or written */
    LC_ERROR_TOOL = 7,       /* gnuplot is missing or failed */
    LC_ERROR_INTERRUPTED = 8 /* the caller asked to stop */
} lc_status;

/* Filled in by a call that fails. Any `lc_error *` argument may be NULL. */
typedef struct lc_error {
    lc_status status;
    size_t line;        /* from 1; 0 if no line is to blame */
    char file[1024];    /* empty if no file is to blame */
    char message[2048]; /* the place, the cause and the way out */
} lc_error;

/* The library's release, such as "1.1.0". */
LC_API const char *lc_version(void);

#endif
