#include "board/kicad/sexpr.h"

#include <math.h>
#include <string.h>

#include "base/arena.h"
#include "base/text/number.h"

enum {
    END_OF_TEXT = -1
};

void sexpr_fail(sexpr *in, lc_status status, const char *format, ...)
{
    if (in->status != LC_OK) {
        return;
    }
    arena memory = {0};
    va_list arguments;
    va_start(arguments, format);
    in->status = error_at(in->error, status, input_name(in->source), in->line, "%s",
                          arena_vformat(&memory, format, arguments));
    va_end(arguments);
    arena_free(&memory);
    in->next = in->filled = 0;
}

static int refill(sexpr *in)
{
    in->next = in->filled = 0;
    if (in->status == LC_OK) {
        in->status = input_read(in->source, in->block, sizeof in->block, &in->filled, in->error);
    }
    if (in->status != LC_OK) {
        in->filled = 0;
    } else if (in->filled == 0 && in->depth > 0) {
        sexpr_fail(in, LC_ERROR_FORMAT,
                   "the file ends inside the item that starts on line %zu, so it looks cut short; "
                   "save or copy the board again",
                   in->item_line);
    }
    return in->filled > 0 ? (unsigned char)in->block[0] : END_OF_TEXT;
}

static inline int peek(sexpr *in)
{
    return in->next < in->filled ? (unsigned char)in->block[in->next] : refill(in);
}

static int skip_space(sexpr *in)
{
    int next = peek(in);
    for (; next != END_OF_TEXT && next <= ' '; next = peek(in)) {
        in->line += next == '\n';
        in->next++;
    }
    return next;
}

static inline void keep(sexpr *in, int byte)
{
    if (in->length < SEXPR_MOST_WORD - 1) {
        in->word[in->length] = (char)(byte < ' ' ? ' ' : byte);
    }
    in->length++;
    in->line += byte == '\n';
    in->next++;
}

static void scan_word(sexpr *in)
{
    in->length = 0;
    in->quoted = peek(in) == '"';
    if (in->quoted) {
        in->next++;
        int next = peek(in);
        for (; next != END_OF_TEXT && next != '"'; next = peek(in)) {
            in->next += next == '\\';
            if (peek(in) != END_OF_TEXT) {
                keep(in, peek(in));
            }
        }
        in->next += next == '"';
    } else {
        for (int next = peek(in); next > ' ' && next != '(' && next != ')'; next = peek(in)) {
            keep(in, next);
        }
    }
    in->word[in->length < SEXPR_MOST_WORD ? in->length : SEXPR_MOST_WORD - 1] = '\0';
}

static bool next_is_word(sexpr *in)
{
    const int next = skip_space(in);
    return next != END_OF_TEXT && next != '(' && next != ')';
}

bool sexpr_word(sexpr *in)
{
    in->word[0] = '\0';
    if (!next_is_word(in)) {
        return false;
    }
    scan_word(in);
    if (in->length >= SEXPR_MOST_WORD) {
        sexpr_fail(in, LC_ERROR_LIMIT, "a name or number is over %d bytes long; shorten it",
                   SEXPR_MOST_WORD - 1);
    }
    return in->status == LC_OK;
}

bool sexpr_open(sexpr *in)
{
    while (next_is_word(in)) {
        scan_word(in);
    }
    if (peek(in) != '(') {
        return false;
    }
    in->next++;
    if (++in->depth <= 2) {
        in->item_line = in->line;
    }
    if (in->depth > SEXPR_MOST_DEPTH) {
        sexpr_fail(in, LC_ERROR_LIMIT, "lists are nested over %d deep, which KiCad never writes",
                   SEXPR_MOST_DEPTH);
    }
    in->word[0] = '\0';
    if (next_is_word(in)) {
        scan_word(in);
    }
    return in->status == LC_OK;
}

void sexpr_close(sexpr *in)
{
    const size_t depth = in->depth;
    while (in->depth >= depth && in->status == LC_OK) {
        if (!sexpr_open(in) && in->status == LC_OK) {
            in->next++;
            in->depth--;
        }
    }
}

double sexpr_number_or(sexpr *in, double fallback)
{
    double value = 0;
    const bool found = sexpr_word(in) && number_parse(in->word, in->word + in->length, &value) ==
                                             in->word + in->length;
    return found ? value : fallback;
}

double sexpr_number(sexpr *in)
{
    const double value = sexpr_number_or(in, NAN);
    if (isnan(value)) {
        sexpr_fail(in, LC_ERROR_FORMAT,
                   "a number was expected, not '%.40s'; open the board in KiCad and save it again",
                   in->word[0] ? in->word : ")");
        return 0;
    }
    return value;
}

bool sexpr_is(const sexpr *in, const char *word)
{
    return in->word[0] == word[0] && strcmp(in->word, word) == 0;
}
