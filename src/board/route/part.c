#include "board/route/part.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"

enum {
    MOST_SMALL_IC_PADS = 12,
    MOST_FILTER_PADS = 20
};

static short_text prefix_of(const pcb_footprint *part)
{
    short_text prefix = {{0}};
    const size_t length = strcspn(part->reference, "0123456789_?*");
    memcpy(prefix.text, part->reference, length < sizeof prefix.text ? length : 0);
    return prefix;
}

static bool is_jumper(const pcb_footprint *part)
{
    static const char *const jumpers[] = {"JP", "SJ", "SB", "NT", NULL};
    return part->pad_count == 2 && words_find(jumpers, prefix_of(part).text) >= 0;
}

part_kind part_kind_of(const pcb_footprint *part)
{
    static const char *const resistors[] = {"R", "RN", "RA", "RP", NULL};
    static const char *const passives[] = {"L",  "FB",  "FL",  "F",   "FIL", "FLT", "D",  "DZ",
                                           "ZD", "Z",   "TVS", "ESD", "ED",  "CMC", "CM", "CMF",
                                           "T",  "EMI", "E",   "VR",  "RV",  "CR",  "LF", NULL};
    static const char *const connectors[] = {"J",   "P",   "CN", "CON", "CONN", "X",
                                             "FPC", "FFC", "JP", "XS",  NULL};
    const short_text prefix = prefix_of(part);
    if (words_equal(prefix.text, "TP")) {
        return PART_TEST_POINT;
    }
    if (is_jumper(part) || words_find(resistors, prefix.text) >= 0) {
        return PART_RESISTOR;
    }
    if (words_equal(prefix.text, "C")) {
        return PART_CAPACITOR;
    }
    if (words_find(passives, prefix.text) >= 0 && part->pad_count <= MOST_FILTER_PADS) {
        return PART_PASSIVE;
    }
    if (words_find(connectors, prefix.text) >= 0) {
        return PART_CONNECTOR;
    }
    return part->pad_count <= MOST_SMALL_IC_PADS ? PART_SMALL_IC : PART_IC;
}

/* One word of a value, such as "4R7", "0.1uF" or "22"; NAN if it is something else. */
static double read_word(const char *word, size_t length, bool is_resistor)
{
    static const double resistances[] = {1, 1, 1, 1, 1, 1e3, 1e3, 1e6, 1e-3};
    static const double capacitances[] = {1e-12, 1e-12, 1e-9, 1e-9, 1e-6, 1e-6, 1e-6};
    const char *letters = is_resistor ? "RrEo\xCE"
                                        "kKMm"
                                      : "pPnNuU\xC2";
    const size_t whole = strspn(word, "0123456789.");
    double value = NAN;
    if (whole == 0 || number_parse(word, word + whole, &value) != word + whole) {
        return NAN;
    }
    if (whole >= length || word[whole] == 'O' || word[whole] == '\xE2') {
        const bool is_size = whole == 4 && word[0] == '0' && word[1] != '.'; /* such as 0402 */
        return is_resistor && !is_size ? value : NAN;
    }
    const char *letter = strchr(letters, word[whole]);
    if (!letter) {
        return NAN;
    }
    double place = 0.1;
    for (size_t i = whole + 1; word[i] >= '0' && word[i] <= '9'; i++) {
        value += place * (word[i] - '0');
        place /= 10;
    }
    return value * (is_resistor ? resistances : capacitances)[letter - letters];
}

double part_value(const pcb_footprint *part)
{
    static const char separators[] = " _/,;";
    const part_kind kind = part_kind_of(part);
    if (is_jumper(part)) {
        return 0;
    }
    double value = NAN;
    const char *word = kind == PART_RESISTOR || kind == PART_CAPACITOR ? part->value : "";
    while (*word && isnan(value)) {
        const size_t length = strcspn(word, separators);
        value = read_word(word, length, kind == PART_RESISTOR);
        word += length + strspn(word + length, separators);
    }
    return value;
}

size_t part_find(const pcb *board, const char *reference)
{
    for (size_t i = 0; i < board->footprints.count; i++) {
        if (words_equal(board->footprints.items[i].reference, reference)) {
            return i;
        }
    }
    return NO_INDEX;
}
