/* The inner loops of scan.c: for any processor in scan_words.c, and for AVX2 in scan_avx2.c. */
#ifndef TOUCHSTONE_SCAN_SCAN_KERNELS_H
#define TOUCHSTONE_SCAN_SCAN_KERNELS_H

#include <stdint.h>

#include "base/common.h"

enum {
    WINDOW = 64,  /* bytes, one for each bit of a mask */
    WINDOWS = 32, /* in a stretch, which is worked on at a time */
    STRETCH = WINDOWS * WINDOW,
    STRETCH_WORDS = STRETCH / 2
};

typedef struct window_masks {
    uint64_t blanks, line_ends;
} window_masks;

static inline bool is_space(char byte)
{
    return byte == ' ' || byte == '\n' || byte == '\t';
}

void masks_by_words(const char *text, size_t windows, window_masks *masks);
/* Reads a word if it is a plain number. */
bool number_by_words(const char *word, double *value);

#ifdef __x86_64__
#define WITH_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

void masks_by_avx2(const char *text, size_t windows, window_masks *masks);
/* Reads the words of the usual form, such as -1.25 and 1.25e-03, and gives NAN for the others.
 * Returns how many those are. */
size_t numbers_by_avx2(const char *text, const uint16_t *starts, size_t count, double *values);
#endif

#endif
