#include "model/datasheet/column_heading.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"

enum {
    MOST_WORDS = 32,
    WORD_SIZE = 24
};

/* Runs of letters in lower case, runs of digits, terms such as "s21", and "per" for '/'. Unused
 * words are empty. */
typedef struct word_list {
    char word[MOST_WORDS + 3][WORD_SIZE];
    size_t count;
} word_list;

typedef enum character_class {
    CHARACTER_OTHER,
    CHARACTER_LETTER,
    CHARACTER_DIGIT
} character_class;

typedef struct named_size {
    const char *name;
    double size;
} named_size;

static const named_size frequencies[] = {
    {"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}, {"ghz", 1e9}, {NULL, NAN}};
static const named_size lengths[] = {
    {"m", 1},           {"meter", 1},     {"metre", 1},     {"meters", 1},
    {"metres", 1},      {"mm", 1e-3},     {"cm", 1e-2},     {"km", 1e3},
    {"in", 0.0254},     {"inch", 0.0254}, {"ft", 0.3048},   {"foot", 0.3048},
    {"inches", 0.0254}, {"kft", 304.8},   {"feet", 0.3048}, {NULL, NAN}};

static const char *const other_words[] = {
    "return", "rl",   "next",  "fext", "crosstalk", "xtalk",      "phase",     "deg",
    "angle",  "vswr", "delay", "skew", "power",     "conversion", "impedance", "shielding",
    "scd",    "sdc",  "scc",   "s11",  "s22",       "sdd11",      "sdd22",     "re",
    "im",     "real", "imag",  "np",   NULL};
static const char *const loss_words[] = {
    "loss", "insertion", "il", "attenuation", "atten", "att", "s21", "s12", "sdd21", "sdd12", NULL};
static const char *const term_words[] = {"s", "sdd", NULL};
static const char *const frequency_words[] = {"frequency", "freq", "f", NULL};

static character_class class_of(char c)
{
    if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')) {
        return CHARACTER_LETTER;
    }
    return c >= '0' && c <= '9' ? CHARACTER_DIGIT : CHARACTER_OTHER;
}

/* Appends the run that `text` starts with to `word`, and returns what follows it. */
static const char *append_run(const char *text, char *word)
{
    const character_class kind = class_of(*text);
    size_t length = strlen(word);
    for (; class_of(*text) == kind || (kind == CHARACTER_DIGIT && *text == '.'); text++) {
        if (length < WORD_SIZE - 1) {
            word[length++] = (char)(kind == CHARACTER_LETTER ? *text | 0x20 : *text);
        }
    }
    return text;
}

static void split(const char *text, word_list *words)
{
    while (*text != '\0' && words->count < MOST_WORDS) {
        if (class_of(*text) != CHARACTER_OTHER) {
            char *word = words->word[words->count++];
            text = append_run(text, word);
            if (class_of(*text) == CHARACTER_DIGIT && words_find(term_words, word) >= 0) {
                text = append_run(text, word);
            }
        } else if (*text++ == '/') {
            memcpy(words->word[words->count++], "per", sizeof "per");
        }
    }
}

static double size_named(const named_size *sizes, const char *name)
{
    while (sizes->name != NULL && strcmp(sizes->name, name) != 0) {
        sizes++;
    }
    return sizes->size;
}

static bool has_any(const word_list *words, const char *const *wanted)
{
    for (size_t i = 0; i < words->count; i++) {
        if (words_find(wanted, words->word[i]) >= 0) {
            return true;
        }
    }
    return false;
}

/* The length that the words from `first` name, as "m" or "100 ft"; NAN if they name none. */
static double length_at(const word_list *words, size_t first)
{
    const char *word = words->word[first];
    double count = 1;
    if (number_parse(word, word + strlen(word), &count) != NULL) {
        return count > 0 ? count * size_named(lengths, words->word[first + 1]) : NAN;
    }
    return size_named(lengths, word);
}

/* "dB/m", "dB per 100 ft", "loss per metre (dB)" and "loss_db_m" are all per length. */
static quantity loss_unit(const word_list *words)
{
    quantity unit = {.value = 1};
    for (size_t i = 0; i < words->count; i++) {
        const bool decibels = strcmp(words->word[i], "db") == 0;
        const bool per = strcmp(words->word[i], "per") == 0;
        const double length = length_at(words, i + 1);
        const bool preposition = strcmp(words->word[i + 1], "in") == 0 && i + 2 < words->count;
        if ((per || (decibels && !preposition)) && !isnan(length)) {
            return (quantity){1 / length, DIMENSION_DECIBEL_PER_LENGTH};
        }
        if (decibels) {
            unit.dimension = DIMENSION_DECIBEL;
            unit.value = strcmp(words->word[i + 1], "per") == 0 ? NAN : 1;
        }
    }
    return unit;
}

heading heading_read(const char *text)
{
    word_list words = {0};
    split(text, &words);
    const quantity unit = loss_unit(&words);
    if (has_any(&words, other_words)) {
        return (heading){HEADING_OTHER, unit};
    }
    if (has_any(&words, loss_words)) {
        return (heading){HEADING_LOSS, unit};
    }
    if (unit.dimension != 0) {
        return (heading){HEADING_DECIBELS, unit};
    }
    for (size_t i = 0; i < words.count; i++) {
        const double hz = size_named(frequencies, words.word[i]);
        if (!isnan(hz)) {
            return (heading){HEADING_FREQUENCY, {hz, DIMENSION_FREQUENCY}};
        }
    }
    return (heading){has_any(&words, frequency_words) ? HEADING_FREQUENCY : HEADING_UNKNOWN, unit};
}
