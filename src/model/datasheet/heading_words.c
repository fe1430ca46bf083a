#include "model/datasheet/heading_words.h"

#include <math.h>
#include <string.h>

#include "base/csv/csv.h"
#include "base/text/words.h"

static const char DIGITS[] = "0123456789";

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Digits that follow letters are part of the word, as in "S21" and "RG178", unless the letters are
 * a word that a size follows, as in "L300mm". */
static const char *read_word(const char *text, heading_word *word)
{
    static const char *const before_size[] = {"l",  "il",  "db",     "loss", "per",
                                              "at", "len", "length", "att",  NULL};
    size_t length = 0;
    for (; is_letter(*text) || (is_digit(*text) && words_find(before_size, word->text) < 0);
         text++) {
        if (length + 1 < sizeof word->text) {
            word->text[length++] = (char)(is_letter(*text) ? *text | 0x20 : *text);
        }
    }
    if (strcmp(word->text, "one") == 0) {
        *word = (heading_word){.is_number = true, .value = 1, .bracketed = word->bracketed};
    }
    return text;
}

/* "1,000 ft" is a thousand feet, but "1,250 m" could be either. */
static const char *read_number(const char *text, heading_word *word)
{
    char numeral[24] = "";
    size_t length = strspn(text, DIGITS);
    while ((text[length] == '.' || text[length] == ',') && is_digit(text[length + 1])) {
        length += 1 + strspn(text + length + 1, DIGITS);
    }
    memcpy(numeral, text, length < sizeof numeral ? length : 0);
    const csv_table dialect = {.decimal_points = strstr(numeral, ",000") != NULL};
    word->is_number = true;
    if (csv_number(&dialect, numeral, &word->value) == NULL) {
        word->value = NAN;
    }
    return text + length;
}

/* What a sign stands for, or NULL. `after_number` tells feet and inches from quotation marks. */
static const char *sign_meaning(const char *text, bool after_number)
{
    static const char *const signs[][2] = {
        {"/", "per"},       {"\uFF0F", "per"}, {"\u00B5m", "um"}, {"\u03BCm", "um"},
        {"@", "at"},        {"''", "inch"},    {"\"", "inch"},    {"\u2033", "inch"},
        {"\u201D", "inch"}, {"'", "ft"},       {"\u2032", "ft"},  {"\u2019", "ft"}};
    const size_t anywhere = 5;
    for (size_t i = 0; i < (after_number ? COUNT_OF(signs) : anywhere); i++) {
        if (strncmp(text, signs[i][0], strlen(signs[i][0])) == 0) {
            return signs[i][1];
        }
    }
    return NULL;
}

/* Moves past what would be misread as a size: a tolerance, and the name of the maker 3M. */
static const char *skip_noise(const char *text)
{
    if (strncmp(text, "\u00B1", 2) == 0 || strncmp(text, "+/-", 3) == 0) {
        text += *text == '+' ? 3 : 2;
        return text + strspn(text, " 0123456789.,");
    }
    return strncmp(text, "3M ", 3) == 0 && is_letter(text[3]) ? text + 3 : text;
}

void heading_split(const char *text, heading_words *words)
{
    bool after_number = false;
    while (*text != '\0' && words->count < MOST_HEADING_WORDS) {
        heading_word *word = &words->at[words->count];
        text = skip_noise(text);
        const char *meaning = sign_meaning(text, after_number);
        after_number = is_digit(*text) || (*text == '.' && is_digit(text[1]));
        if (after_number || is_letter(*text)) {
            text = after_number ? read_number(text, word) : read_word(text, word);
            words->count++;
        } else if (meaning != NULL) {
            memcpy(word->text, meaning, strlen(meaning));
            text += strcmp(meaning, "um") == 0 ? strlen("\u00B5m") : 1;
            words->count++;
        } else {
            word->bracketed |= *text == '(' || *text == '[';
            text += *text != '\0';
        }
    }
}
