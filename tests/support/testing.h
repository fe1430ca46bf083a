/* cmocka, with comparisons that NaN fails and scratch files. */
#ifndef TESTS_SUPPORT_TESTING_H
#define TESTS_SUPPORT_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <complex.h>
#include <math.h>

#include "base/random.h"
#include "lanecheck/status.h"

/* For real and complex values alike. */
#define assert_near(got, want, within) check_near((got), (want), (within), #got, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains((text), (part), __FILE__, __LINE__)

/* Both expect an `lc_error error` in scope, which the call was given. */
#define assert_ok(call) check_ok((call), &error, __FILE__, __LINE__)
#define assert_refused(call, part) check_refused((call), &error, (part), __FILE__, __LINE__)

void check_near(double complex got, double complex want, double within, const char *what,
                const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);
void check_ok(lc_status status, const lc_error *error, const char *file, int line);
void check_refused(lc_status status, const lc_error *error, const char *part, const char *file,
                   int line);

/* Mean 0 and deviation 1, by Box and Muller's transform. */
double random_normal(random_stream *stream);

/* A path in a folder that is removed when the test program ends. */
const char *scratch_path(const char *name);
/* Writes a scratch file and returns its path. */
const char *scratch_file(const char *name, const char *content);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);
void assert_file_holds(const char *path, const char *wanted);

#endif
