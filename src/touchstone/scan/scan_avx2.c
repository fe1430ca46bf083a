/* Numbers with no branch at all: one loop takes each word apart as if it had the usual form, and
 * another, which the compiler turns into vector code, checks the parts and puts them together. */
#include "touchstone/scan/scan_kernels.h"

#ifdef WITH_AVX2
#include <immintrin.h>
#include <string.h>

#include "base/text/decimal.h"

enum {
    BATCH = 128,
    VECTOR_BYTES = 16
};

/* Of a word such as -1.25e-03. */
typedef struct word_parts {
    __m128i spelt[BATCH];     /* 0000000000000125, a byte to a digit */
    int32_t digits[BATCH][2]; /* 125, in two halves of eight */
    uint32_t tail[BATCH];     /* the four bytes after the digits */
    int32_t next[BATCH];      /* the one after those */
    int32_t sign[BATCH];      /* the word's first byte */
    int32_t point[BATCH];     /* the one that ends the first digits */
    int32_t length[BATCH];    /* of the digits and their point */
    int32_t decimals[BATCH];
} word_parts;

WITH_AVX2 static uint64_t matching_bytes(const char *window, char wanted)
{
    const __m256i *halves = (const __m256i *)window, copies = _mm256_set1_epi8(wanted);
    const int low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves), copies));
    const int high =
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(halves + 1), copies));
    return (uint64_t)(uint32_t)high << 32 | (uint32_t)low;
}

WITH_AVX2 void masks_by_avx2(const char *text, size_t windows, window_masks *masks)
{
    for (size_t i = 0; i < windows; i++, text += WINDOW) {
        masks[i].blanks = matching_bytes(text, ' ') | matching_bytes(text, '\t');
        masks[i].line_ends = matching_bytes(text, '\n');
    }
}

WITH_AVX2 static __m128i load(const void *at)
{
    return _mm_loadu_si128((const __m128i *)at);
}

WITH_AVX2 static void take_apart(const char *text, const uint16_t *starts, size_t count,
                                 word_parts *parts)
{
    /* From the nth on, these move a vector's first n bytes to its end and clear the others; */
    static const int8_t TO_THE_END[] = {-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
                                        -1, -1, -1, -1, -1, 0,  1,  2,  3,  4,  5,
                                        6,  7,  8,  9,  10, 11, 12, 13, 14, 15};
    /* and these take the last n from one place further on, which leaves out the point. */
    static const int8_t PAST_THE_POINT[] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
                                            1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    for (size_t i = 0; i < count; i++) {
        const unsigned char *word = (const unsigned char *)text + starts[i];
        const unsigned char sign = *word, *first = word + (sign < '.');
        const __m128i bytes = _mm_xor_si128(load(first), _mm_set1_epi8('0'));
        const int not_digits = _mm_movemask_epi8(_mm_adds_epu8(bytes, _mm_set1_epi8(0x76)));
        const uint64_t stops = (unsigned)not_digits | 3U << VECTOR_BYTES;
        const size_t point = _tzcnt_u64(stops), end = _tzcnt_u64(_blsr_u64(stops));
        const size_t decimals = end - point - 1;
        const __m128i places =
            _mm_add_epi8(load(TO_THE_END + end - 1), load(PAST_THE_POINT + decimals));
        parts->spelt[i] = _mm_shuffle_epi8(bytes, places);
        memcpy(&parts->tail[i], first + end, sizeof parts->tail[i]);
        parts->next[i] = first[end + sizeof parts->tail[i]];
        parts->sign[i] = sign;
        parts->point[i] = first[point];
        parts->length[i] = (int32_t)end;
        parts->decimals[i] = (int32_t)decimals;
    }
}

/* Neighbours are joined three times over, for four words at a time. */
WITH_AVX2 static void join_digits(word_parts *parts, size_t count)
{
    for (size_t i = 0; i < count; i += 4) {
        __m256i fours[2];
        for (size_t half = 0; half < 2; half++) {
            const __m256i ones = _mm256_loadu_si256((const __m256i *)&parts->spelt[i + 2 * half]);
            const __m256i twos = _mm256_maddubs_epi16(ones, _mm256_set1_epi16(0x100 + 10));
            fours[half] = _mm256_madd_epi16(twos, _mm256_set1_epi32(0x10000 + 100));
        }
        const __m256i eights = _mm256_madd_epi16(_mm256_packus_epi32(fours[0], fours[1]),
                                                 _mm256_set1_epi32(0x10000 + 10000));
        _mm256_storeu_si256((__m256i *)parts->digits[i],
                            _mm256_permute4x64_epi64(eights, _MM_SHUFFLE(3, 1, 2, 0)));
    }
}

/* Conditions are masks of all ones or all zeros here, as vector code has them. */
static inline int32_t when(bool condition)
{
    return -(int32_t)condition;
}

static inline int32_t when_space(int32_t byte)
{
    return when(byte == ' ') | when(byte == '\n') | when(byte == '\t');
}

static inline int32_t either(int32_t condition, int32_t chosen, int32_t otherwise)
{
    return otherwise ^ ((chosen ^ otherwise) & condition);
}

static inline int32_t factor(int32_t power, int32_t bit, int32_t ten_to_the_bit)
{
    return either(when((power & bit) == bit), ten_to_the_bit, 1);
}

/* The digits and the power of ten are both exact, so one division rounds correctly (Clinger, "How
 * to read floating point numbers accurately", 1990). */
WITH_AVX2 static size_t put_together(const word_parts *parts, size_t count, double *values)
{
    int32_t unusual = 0;
#pragma omp simd reduction(+ : unusual)
    for (size_t i = 0; i < count; i++) {
        const int32_t tail = (int32_t)parts->tail[i], sign = parts->sign[i];
        const int32_t letter = tail & 0xFF, direction = tail >> 8 & 0xFF;
        const int32_t tens = (tail >> 16 & 0xFF) ^ '0', units = (tail >> 24 & 0xFF) ^ '0';
        const int32_t down = when(direction == '-');
        const int32_t scaled = when((letter | 0x20) == 'e') & (down | when(direction == '+')) &
                               when(tens < 10) & when(units < 10) & when_space(parts->next[i]);
        const int32_t size = 10 * tens + units;
        const int32_t power = parts->decimals[i] + (either(down, size, -size) & scaled);
        const int32_t usual =
            (when(sign > ',') | when(sign == '+')) & when(parts->point[i] == '.') &
            when(parts->length[i] > 1) & when(parts->length[i] <= VECTOR_BYTES) &
            (scaled | when_space(letter)) & when(power >= 0) & when(power < DECIMAL_EXACT_POWERS);
        const int32_t small =
            factor(power, 1, 10) * factor(power, 2, 100) * factor(power, 4, 10000);
        const int32_t large = either(when(power >= 8), 100000000, 1);
        const int32_t huge = either(when(power >= 16), 100000000, 1);
        const double divisor =
            (double)(either(when(sign == '-'), -small, small) & usual) * large * huge;
        const double digits = 1e8 * (parts->digits[i][0] & usual) + (parts->digits[i][1] & usual);
        values[i] = digits / divisor; /* 0 / 0, which is NAN, if the word is not usual */
        unusual += usual + 1;
    }
    return (size_t)unusual;
}

WITH_AVX2 size_t numbers_by_avx2(const char *text, const uint16_t *starts, size_t count,
                                 double *values)
{
    word_parts parts;
    size_t unusual = 0;
    for (size_t done = 0; done < count; done += BATCH) {
        const size_t some = count - done < BATCH ? count - done : BATCH;
        take_apart(text, starts + done, some, &parts);
        join_digits(&parts, some);
        unusual += put_together(&parts, some, values + done);
    }
    return unusual;
}
#endif
