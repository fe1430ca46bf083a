/* The few macros and constants that every folder uses. */
#ifndef BASE_COMMON_H
#define BASE_COMMON_H

#include <stdbool.h>
#include <stddef.h>

#include "base/os/compiler.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index, first_index) \
    __attribute__((format(PRINTF_DIALECT, format_index, first_index)))

#define PI 3.14159265358979323846
#define SPEED_OF_LIGHT 299792458.0

#endif
