/* Macros that check the arguments of a public function, which has an `lc_error *error` in scope. */
#ifndef BASE_ARGUMENT_H
#define BASE_ARGUMENT_H

#include "base/error.h"

#define REQUIRE(argument)                                                                     \
    do {                                                                                      \
        if (!(argument)) {                                                                    \
            return error_set(error, LC_ERROR_USAGE, "%s: `%s` is NULL", __func__, #argument); \
        }                                                                                     \
    } while (0)

/* Comes before any other, so that every failure leaves the output NULL. */
#define REQUIRE_OUTPUT(output) \
    do {                       \
        REQUIRE(output);       \
        *(output) = NULL;      \
    } while (0)

/* For an enum that counts from 0 to `last`. */
#define REQUIRE_UP_TO(argument, last)                                                             \
    do {                                                                                          \
        if ((unsigned)(argument) > (last)) {                                                      \
            return error_set(error, LC_ERROR_USAGE, "%s: `%s` cannot be %d", __func__, #argument, \
                             (int)(argument));                                                    \
        }                                                                                         \
    } while (0)

#endif
