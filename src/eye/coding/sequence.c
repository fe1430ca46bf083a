#include "eye/coding/sequence.h"

#include <string.h>

#include "base/io/text_file.h"
#include "base/random.h"

sequence sequence_prbs(data_pattern pattern, uint64_t seed)
{
    static const unsigned terms[][2] = {{7, 6}, {9, 5}, {15, 14}, {23, 18}, {31, 28}};
    const unsigned length = terms[pattern][0];
    random_stream stream = {seed};
    const uint64_t period = (UINT64_C(1) << length) - 1;
    return (sequence){.state = (uint32_t)(1 + random_bits(&stream) % period),
                      .length = length,
                      .tap = terms[pattern][1]};
}

uint32_t sequence_word(sequence *source, unsigned bits)
{
    uint32_t word = 0;
    for (unsigned bit = 0; bit < bits; bit++) {
        word |= (uint32_t)sequence_next(source) << bit;
    }
    return word;
}

lc_status sequence_read(arena *memory, const char *path, byte_run *bits, lc_error *error)
{
    char *text = NULL;
    TRY(error_within(text_file_read(memory, path, &text, NULL, error), error,
                     "eye.pattern is prbs7, prbs9, prbs15, prbs23, prbs31, worst or a file"));
    uint8_t *items = (uint8_t *)text; /* the bits overwrite text that has been read */
    size_t count = 0;
    size_t ones = 0;
    size_t line = 1;
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '0' || *at == '1') {
            ones += *at == '1';
            items[count++] = *at == '1';
        } else if (*at == '#') {
            at += strcspn(at, "\n") - 1;
        } else if (*at == '\n') {
            line++;
        } else if (*at != ' ' && *at != '\t') {
            return error_at(error, LC_ERROR_FORMAT, path, line,
                            "a pattern holds only 0, 1, white space and comments after #");
        }
    }
    if (ones == 0 || ones == count) {
        return error_at(error, LC_ERROR_FORMAT, path, 0,
                        "a pattern needs both 0s and 1s to make an eye");
    }
    *bits = (byte_run){items, count};
    return LC_OK;
}
