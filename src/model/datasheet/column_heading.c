#include "model/datasheet/column_heading.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"
#include "model/datasheet/heading_words.h"

/* A size below this, with nothing to call it a length, is a pitch or a diameter. */
#define SHORTEST_CABLE 25e-3

typedef struct named_size {
    const char *name;
    double size;
} named_size;

static const named_size frequencies[] = {
    {"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}, {"ghz", 1e9}, {NULL, NAN}};
static const named_size lengths[] = {
    {"m", 1},         {"meter", 1},       {"metre", 1},   {"meters", 1},    {"metres", 1},
    {"mtr", 1},       {"mm", 1e-3},       {"cm", 1e-2},   {"km", 1e3},      {"in", 0.0254},
    {"inch", 0.0254}, {"inches", 0.0254}, {"ft", 0.3048}, {"foot", 0.3048}, {"feet", 0.3048},
    {"kft", 304.8},   {"yd", 0.9144},     {NULL, NAN}};

static const char *const other_loss_words[] = {
    "return",   "rl",         "srl",           "reflection",  "mismatch",  "next",      "fext",
    "psnext",   "psfext",     "elfext",        "pselfext",    "acr",       "acrf",      "psacr",
    "psacrf",   "crosstalk",  "xtalk",         "cross",       "isolation", "coupling",  "screening",
    "screen",   "shielding",  "effectiveness", "unbalance",   "tcl",       "tctl",      "eltctl",
    "lcl",      "conversion", "common",        "rejection",   "ild",       "deviation", "ripple",
    "flatness", "stability",  "tolerance",     "uncertainty", "s11",       "s22",       "s33",
    "s44",      "sdd11",      "sdd22",         NULL};
static const char *const other_words[] = {
    "phase",  "deg",       "angle",      "vswr", "swr",         "delay", "skew", "power", "kw",
    "watts",  "impedance", "resistance", "ohm",  "capacitance", "pf",    "ns",   "ps",    "kg",
    "weight", "velocity",  "tangent",    "re",   "im",          "real",  "imag", NULL};
/* Alone, these head a column of numbers that are no loss. */
static const char *const index_words[] = {"no",  "nr",  "index", "item",        "point",
                                          "row", "awg", "temp",  "temperature", NULL};
static const char *const loss_words[] = {"loss",  "losses", "insertion", "il",  "attenuation",
                                         "atten", "attn",   "att",       "s21", "s12",
                                         "sdd21", "sdd12",  NULL};
static const char *const frequency_words[] = {"frequency", "frequencies", "freq", "f", NULL};
static const char *const length_words[] = {"length", "lengths", "len", "l", "long", NULL};
static const char *const maximum_words[] = {"max",  "maximum",    "maximal", "limit", "worst",
                                            "spec", "guaranteed", "upper",   NULL};
static const char *const typical_words[] = {"typ",     "typical",  "nom",  "nominal",
                                            "avg",     "average",  "mean", "min",
                                            "minimum", "measured", NULL};
static const char *const filler_words[] = {"db",    "per",    "at", "in", "case",
                                           "value", "values", "c",  NULL};
/* Near one of these, a size is not the cable's length. */
static const char *const other_size_words[] = {
    "pitch", "diameter",  "dia",        "od",         "width",  "wide",  "thickness",
    "thick", "radius",    "bend",       "spacing",    "reel",   "spool", "drum",
    "lay",   "available", "wavelength", "electrical", "height", NULL};

/* Parts of words in other languages, and of S-parameters' names. The first that fits decides. */
static const struct {
    const char *part;
    heading_kind kind;
} word_parts[] = {{"scd", HEADING_OTHER_LOSS},      {"sdc", HEADING_OTHER_LOSS},
                  {"scc", HEADING_OTHER_LOSS},      {"schirm", HEADING_OTHER_LOSS},
                  {"ckfluss", HEADING_OTHER_LOSS},  {"nebensprech", HEADING_OTHER_LOSS},
                  {"kopplung", HEADING_OTHER_LOSS}, {"blindage", HEADING_OTHER_LOSS},
                  {"flexion", HEADING_OTHER_LOSS},  {"回波", HEADING_OTHER_LOSS},
                  {"屏蔽", HEADING_OTHER_LOSS},     {"反射", HEADING_OTHER_LOSS},
                  {"leistung", HEADING_OTHER},      {"mpfung", HEADING_LOSS},
                  {"nuation", HEADING_LOSS},        {"nuazione", HEADING_LOSS},
                  {"atenua", HEADING_LOSS},         {"affaiblissement", HEADING_LOSS},
                  {"衰减", HEADING_LOSS},           {"衰減", HEADING_LOSS},
                  {"減衰", HEADING_LOSS},           {"插入", HEADING_LOSS},
                  {"挿入", HEADING_LOSS},           {"frequenz", HEADING_FREQUENCY},
                  {"quence", HEADING_FREQUENCY},    {"frecuencia", HEADING_FREQUENCY},
                  {"频率", HEADING_FREQUENCY},      {"頻率", HEADING_FREQUENCY},
                  {"周波数", HEADING_FREQUENCY},    {"länge", HEADING_LENGTH},
                  {"Länge", HEADING_LENGTH},        {"longueur", HEADING_LENGTH},
                  {"长度", HEADING_LENGTH},         {"長さ", HEADING_LENGTH}};

static double size_named(const named_size *sizes, const heading_word *word)
{
    while (sizes->name != NULL && strcmp(sizes->name, word->text) != 0) {
        sizes++;
    }
    return sizes->size;
}

static bool is(const heading_word *word, const char *text)
{
    return strcmp(word->text, text) == 0;
}

static bool is_among(const heading_word *word, const char *const *list)
{
    return !word->is_number && words_find(list, word->text) >= 0;
}

/* Among the words from `first` up to `end`, which is left out. */
static bool has_between(const heading_words *words, size_t first, size_t end,
                        const char *const *wanted)
{
    for (size_t i = first; i < end; i++) {
        if (is_among(&words->at[i], wanted)) {
            return true;
        }
    }
    return false;
}

static bool has_any(const heading_words *words, const char *const *wanted)
{
    return has_between(words, 0, words->count, wanted);
}

static heading_kind kind_by_word_part(const char *text, const heading_words *words)
{
    for (size_t k = 0; k < COUNT_OF(word_parts); k++) {
        bool found = strstr(text, word_parts[k].part) != NULL;
        for (size_t i = 0; i < words->count; i++) {
            found = found || strstr(words->at[i].text, word_parts[k].part) != NULL;
        }
        if (found) {
            return word_parts[k].kind;
        }
    }
    return HEADING_UNKNOWN;
}

/* The size of a unit of length. The "in" of "loss in dB" is none. */
static double length_unit(const heading_word *word)
{
    static const char *const objects[] = {"db", "air", "decibels", "mhz",    "ghz",    "m", "mm",
                                          "cm", "ft",  "feet",     "metres", "meters", NULL};
    const bool preposition = is(word, "in") && !word[1].bracketed && is_among(&word[1], objects);
    return preposition ? NAN : size_named(lengths, word);
}

/* The length that starts at `word`, as "m" or "100 ft"; NAN if none does. */
static double length_at(const heading_word *word)
{
    if (word->is_number) {
        return word->value > 0 ? word->value * length_unit(word + 1) : NAN;
    }
    return length_unit(word);
}

/* "dB/m", "dB per 100 ft", "loss per metre (dB)" and "loss_db_m" are all per length. */
static void read_loss_units(const heading_words *words, heading *read)
{
    static const char *const whole[] = {"assembly", "cable", "length", "pc", "piece",
                                        "pair",     "line",  "db",     NULL};
    for (const heading_word *word = words->at; word < words->at + words->count; word++) {
        const bool decibels = is(word, "db") || is(word, "decibels");
        const bool per = is(word, "per") || is(word, "pro");
        const bool joined = decibels && !word[1].is_number &&
                            (!is(word + 1, "in") || word + 2 == words->at + words->count);
        const quantity per_length = {1 / length_at(word + 1), DIMENSION_DECIBEL_PER_LENGTH};
        read->has_figure |= decibels && word > words->at && word[-1].is_number && !word->bracketed;
        if ((per || joined) && !isnan(per_length.value)) {
            const bool first = read->unit.dimension != DIMENSION_DECIBEL_PER_LENGTH;
            *(first ? &read->unit : &read->second_unit) = per_length;
        } else if (decibels && read->unit.dimension != DIMENSION_DECIBEL_PER_LENGTH) {
            const bool unreadable =
                is(word + 1, "per") && !is_among(word + 2, whole) && isnan(length_at(word + 2));
            read->unit = (quantity){unreadable ? NAN : 1, DIMENSION_DECIBEL};
        } else if (is(word, "np") || is(word, "neper") || is(word, "nepers")) {
            read->unit = (quantity){NAN, DIMENSION_DECIBEL};
            return;
        }
    }
}

/* Whether the number at `i` is a pitch, a radius or the like. Such a word may come before its
 * number or after its unit, so it does not count if it has another number on its other side. */
static bool is_other_size(const heading_words *words, size_t i)
{
    for (size_t k = i; k-- > 0 && k + 3 >= i && !words->at[k].is_number;) {
        const bool taken = k > 1 && words->at[k - 2].is_number;
        if (is_among(&words->at[k], other_size_words) && !taken) {
            return true;
        }
        if (k + 1 < i && is_among(&words->at[k + 1], length_words)) {
            break;
        }
    }
    return is_among(&words->at[i + 2], other_size_words) && !words->at[i + 3].is_number &&
           !(i > 0 && is_among(&words->at[i - 1], length_words));
}

/* A unit in brackets may come before its number, as in "Length (m): 0.25". NAN if the number has no
 * unit, and 0 if the number at `i` is not the cable's length. */
static double cable_length_at(const heading_words *words, size_t i, bool names_length)
{
    const heading_word *word = &words->at[i];
    const size_t first = i > 3 ? i - 3 : 0;
    const bool named = has_between(words, first, i, length_words) || is(word + 2, "long");
    const bool bounded = i > 1 && is_among(word - 1, length_words) &&
                         has_between(words, first, i - 1, maximum_words);
    const bool directly = i > 0 && is_among(word - 1, length_words);
    if (!word->is_number || (i > 0 && is(word - 1, "per")) || bounded || is_other_size(words, i)) {
        return 0;
    }
    const double unit_before =
        i > 0 && (names_length || word[-1].bracketed) ? size_named(lengths, word - 1) : NAN;
    const double unit_after = length_unit(word + 1);
    if (isnan(unit_after) && isnan(unit_before)) {
        return directly && !is(word - 1, "l") && !is(word - 1, "long") ? NAN : 0;
    }
    const double metres = word->value * (isnan(unit_after) ? unit_before : unit_after);
    return metres < SHORTEST_CABLE && !named ? 0 : metres;
}

static void read_sizes(const heading_words *words, heading *read)
{
    size_t frequency_count = 0;
    for (size_t i = 0; i < words->count; i++) {
        const heading_word *word = &words->at[i];
        const double metres = cable_length_at(words, i, read->names_length);
        /* "300 mm (12 in)" is one length. */
        if (metres != 0 && !(fabs(metres - read->length) < 0.03 * metres)) {
            read->length = read->length == 0 ? metres : NAN;
        }
        const double hz = size_named(frequencies, word);
        if (!isnan(hz) && i > 0 && word[-1].is_number && !word->bracketed) {
            read->hz = frequency_count++ == 0 ? hz * word[-1].value : 0;
        } else if (!isnan(hz) && read->unit.dimension == 0) {
            read->unit = (quantity){hz, DIMENSION_FREQUENCY};
        }
    }
}

static bool is_subheading(const heading_words *words)
{
    for (const heading_word *word = words->at; word < words->at + words->count; word++) {
        if (!word->is_number && !is_among(word, maximum_words) && !is_among(word, typical_words) &&
            !is_among(word, filler_words) && isnan(size_named(lengths, word)) &&
            isnan(size_named(frequencies, word))) {
            return false;
        }
    }
    return true;
}

static heading_kind kind_of(const heading_words *words, heading_kind by_part, const heading *read)
{
    const bool decibels = unit_is_decibels(read->unit);
    if (has_any(words, other_loss_words) || by_part == HEADING_OTHER_LOSS) {
        return HEADING_OTHER_LOSS;
    }
    if (has_any(words, other_words) || by_part == HEADING_OTHER) {
        return HEADING_OTHER;
    }
    if (has_any(words, loss_words) || by_part == HEADING_LOSS) {
        return HEADING_LOSS;
    }
    if (!decibels && (read->unit.dimension == DIMENSION_FREQUENCY ||
                      has_any(words, frequency_words) || by_part == HEADING_FREQUENCY)) {
        return HEADING_FREQUENCY;
    }
    if (!decibels && read->names_length && read->length == 0) {
        return HEADING_LENGTH;
    }
    const bool index =
        words->count <= 2 && is_among(&words->at[0], index_words) && !words->at[1].is_number;
    return index && !decibels ? HEADING_OTHER : HEADING_UNKNOWN;
}

heading heading_read(const char *text)
{
    heading_words words = {0};
    heading_split(text, &words);
    const heading_kind by_part = kind_by_word_part(text, &words);
    heading read = {.names_length = has_any(&words, length_words) || by_part == HEADING_LENGTH,
                    .maximum = has_any(&words, maximum_words),
                    .typical = has_any(&words, typical_words),
                    .subheading = is_subheading(&words),
                    .word_count = words.count};
    read_loss_units(&words, &read);
    read_sizes(&words, &read);
    read.kind = kind_of(&words, by_part, &read);
    static const char *const joining[] = {"insertion", "il", "s21", "sdd21", "and", "vs", NULL};
    read.includes_loss = has_any(&words, loss_words) &&
                         (read.kind != HEADING_OTHER_LOSS || has_any(&words, joining));
    return read;
}
