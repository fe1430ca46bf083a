/* Masks of the spaces give the start of every word before any is read, so that many can be read at
 * once (Langdale and Lemire, "Parsing gigabytes of JSON per second", 2019). */
#include "touchstone/scan/scan.h"

#include <math.h>

#include "touchstone/scan/scan_kernels.h"

enum {
    USUAL_WORDS = 6, /* in a window */
    PAUSED_STRETCHES = 16
};

typedef struct scan_state {
    const char *text;
    size_t offset;      /* of the stretch */
    scanned_line *line; /* the one not yet ended */
    size_t words;       /* before the stretch */
    size_t unread;      /* words of the stretch that are still NAN */
    int pause; /* stretches for which to rest the vector reader, as the numbers do not suit it */
    uint64_t after_space;
    window_masks masks[WINDOWS];
    uint16_t starts[STRETCH_WORDS + USUAL_WORDS]; /* of its words, from its own start */
} scan_state;

/* Records the lines that end in the stretch, and returns how many words start in it. It is inlined
 * so that each caller counts bits with its own instructions. */
__attribute__((always_inline)) static inline size_t find_words(scan_state *state, size_t windows)
{
    size_t count = 0;
    for (size_t i = 0; i < windows; i++) {
        const uint64_t spaces = state->masks[i].blanks | state->masks[i].line_ends;
        uint64_t starts = ~spaces & (spaces << 1 | state->after_space);
        state->after_space = spaces >> (WINDOW - 1);
        for (uint64_t ends = state->masks[i].line_ends; ends; ends &= ends - 1) {
            const size_t before = (size_t)__builtin_popcountll(starts & (ends ^ (ends - 1)));
            state->line->end =
                (uint32_t)(state->offset + i * WINDOW + (size_t)__builtin_ctzll(ends));
            state->line->words_end = (uint32_t)(state->words + count + before);
            (++state->line)->plain = true;
        }
        uint16_t *next = state->starts + count;
        count += (size_t)__builtin_popcountll(starts);
        do { /* writing a few too many is cheaper than a branch that cannot be predicted */
            for (int word = 0; word < USUAL_WORDS; word++, starts &= starts - 1) {
                const int bit = __builtin_ctzll(starts | UINT64_C(1) << (WINDOW - 1));
                *next++ = (uint16_t)(i * WINDOW + (size_t)bit);
            }
        } while (starts);
    }
    return count;
}

/* Reads the stretch's words that are still NAN. `line` is the one in which the stretch starts. */
static void read_remaining(const scan_state *state, scanned_line *line, size_t count,
                           double *values)
{
    for (size_t i = 0; i < count; i++) {
        if (isnan(values[i])) {
            while (line < state->line && line->words_end <= state->words + i) {
                line++;
            }
            const char *word = state->text + state->offset + state->starts[i];
            line->plain = line->plain && number_by_words(word, &values[i]);
        }
    }
}

/* Both return how many words start in the stretch, and set `unread`. */
typedef size_t stretch_reader(scan_state *state, size_t windows, double *values);

static void leave_unread(scan_state *state, size_t count, double *values)
{
    for (size_t i = 0; i < count; i++) {
        values[i] = NAN;
    }
    state->unread = count;
}

static size_t read_portably(scan_state *state, size_t windows, double *values)
{
    masks_by_words(state->text + state->offset, windows, state->masks);
    const size_t count = find_words(state, windows);
    leave_unread(state, count, values);
    return count;
}

#ifdef WITH_AVX2
WITH_AVX2 static size_t read_by_avx2(scan_state *state, size_t windows, double *values)
{
    masks_by_avx2(state->text + state->offset, windows, state->masks);
    const size_t count = find_words(state, windows);
    if (state->pause > 0) {
        state->pause--;
        leave_unread(state, count, values);
    } else {
        state->unread = numbers_by_avx2(state->text + state->offset, state->starts, count, values);
        state->pause = state->unread > count / 4 * 3 ? PAUSED_STRETCHES : 0;
    }
    return count;
}
#endif

static size_t scan(const char *text, size_t length, scanned_line *lines, double *values,
                   stretch_reader *read)
{
    scan_state state = {.text = text, .line = lines, .after_space = 1};
    for (; state.offset < length; state.offset += STRETCH) {
        const size_t windows = (length - state.offset + WINDOW - 1) / WINDOW;
        scanned_line *first = state.line;
        first->plain = state.offset == 0 || first->plain;
        const size_t count =
            read(&state, windows < WINDOWS ? windows : WINDOWS, values + state.words);
        if (state.unread > 0) {
            read_remaining(&state, first, count, values + state.words);
        }
        state.words += count;
    }
    return (size_t)(state.line - lines);
}

size_t scan_lines_portably(const char *text, size_t length, scanned_line *lines, double *values)
{
    return scan(text, length, lines, values, read_portably);
}

size_t scan_lines(const char *text, size_t length, scanned_line *lines, double *values)
{
#ifdef WITH_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
        return scan(text, length, lines, values, read_by_avx2);
    }
#endif
    return scan_lines_portably(text, length, lines, values);
}
