#include "ibis/lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/path.h"
#include "base/memory.h"
#include "base/text/words.h"

enum {
    BLOCK_BYTES = 1 << 16, /* also the longest line; IBIS allows 1024 bytes */
    KEYWORD_BYTES = 48
};

#define MOST_FILE_BYTES (16ULL << 30)

const char *const ibis_corner_names[IBIS_CORNERS] = {"typ", "min", "max"};

static const char SPACES[] = " \t\f\v";

typedef struct line_reader {
    input *source;
    char block[BLOCK_BYTES + 1];
    size_t start, end;
    bool drained;
    char comment;
    size_t deepest_keyword; /* how far one may be indented here */
    char keyword[KEYWORD_BYTES];
    ibis_line line;
} line_reader;

/* Leaves `*text` NULL at the end of the file. */
static lc_status next_text(line_reader *reader, char **text, lc_error *error)
{
    char *newline = memchr(reader->block + reader->start, '\n', reader->end - reader->start);
    if (!newline && !reader->drained) {
        const size_t kept = reader->end - reader->start;
        size_t count = 0;
        memmove(reader->block, reader->block + reader->start, kept);
        TRY(input_read(reader->source, reader->block + kept, BLOCK_BYTES - kept, &count, error));
        reader->start = 0;
        reader->end = kept + count;
        reader->drained = reader->end < BLOCK_BYTES;
        newline = memchr(reader->block + kept, '\n', count);
    }
    *text = NULL;
    if (reader->start == reader->end) {
        return LC_OK;
    }
    reader->line.number++;
    *text = reader->block + reader->start;
    const size_t length = newline ? (size_t)(newline - *text) : reader->end - reader->start;
    if (length == BLOCK_BYTES || memchr(*text, '\0', length)) {
        return ibis_error(&reader->line, error,
                          "this is not the text of an IBIS file; if it is an archive, unpack it "
                          "and name the .ibs file inside");
    }
    (*text)[length] = '\0';
    reader->start += length + (newline ? 1 : 0);
    return LC_OK;
}

/* Returns what follows the bracket. Free text may quote a keyword on a line that it indents. */
static char *read_keyword(line_reader *reader, char *text)
{
    static const char *const free_text[] = {"notes", "source", "disclaimer", "copyright", NULL};
    const size_t indent = strspn(text, SPACES);
    text += indent;
    char *close = text[0] == '[' && indent <= reader->deepest_keyword ? strchr(text, ']') : NULL;
    reader->line.keyword = close ? reader->keyword : NULL;
    size_t length = 0;
    for (const char *at = text + 1; close && at < close && length + 1 < KEYWORD_BYTES; at++) {
        if (*at != '_' && !strchr(SPACES, *at)) {
            reader->keyword[length++] = ascii_lower(*at);
        }
    }
    reader->keyword[length] = '\0';
    if (close) {
        reader->deepest_keyword =
            words_find(free_text, reader->keyword) >= 0 ? indent : BLOCK_BYTES;
    }
    return close ? close + 1 : text;
}

/* Returns whether anything is left of the line. */
static bool split(line_reader *reader, char *text)
{
    for (char *space = strstr(text, "\xc2\xa0"); space; space = strstr(space, "\xc2\xa0")) {
        space[0] = space[1] = ' '; /* a no-break space, from a web page */
    }
    char *rest = read_keyword(reader, text);
    rest += strspn(rest, SPACES);
    if (ibis_is_keyword(&reader->line, "commentchar") && rest[0] && rest[1] == '_') {
        reader->comment = rest[0];
    }
    char *comment = strchr(rest, reader->comment);
    size_t length = comment ? (size_t)(comment - rest) : strlen(rest);
    while (length > 0 && strchr(SPACES, rest[length - 1])) {
        length--;
    }
    rest[length] = '\0';
    reader->line.rest = rest;
    return reader->line.keyword || length > 0;
}

static lc_status refuse_end(const ibis_line *last, bool is_ibis, lc_error *error)
{
    if (is_ibis) {
        return ibis_error(last, error, "the file ends with no [End], so it looks cut short");
    }
    return error_at(error, LC_ERROR_FORMAT, last->path, 0,
                    "this is not an IBIS file: it has no [IBIS Ver], [Component] or [Model]");
}

static lc_status take_all(line_reader *reader, ibis_line_taker *take, void *context,
                          lc_error *error)
{
    bool is_ibis = false;
    while (!reader->line.is_last) {
        char *text = NULL;
        TRY(next_text(reader, &text, error));
        if (!text) {
            return refuse_end(&reader->line, is_ibis, error);
        }
        if (split(reader, text)) {
            ibis_line *line = &reader->line;
            is_ibis = is_ibis || ibis_is_keyword(line, "ibisver") || ibis_starts_section(line);
            line->is_last = ibis_is_keyword(line, "end");
            TRY(take(context, line, error));
        }
    }
    return LC_OK;
}

static lc_status finish_checksum(line_reader *reader, checksum *sum, lc_error *error)
{
    for (size_t count = BLOCK_BYTES; count > 0;) {
        TRY(input_read(reader->source, reader->block, BLOCK_BYTES, &count, error));
    }
    *sum = input_checksum(reader->source);
    return LC_OK;
}

static lc_status open_source(const ibis_source *source, input **opened, lc_error *error)
{
    if (source->bytes) {
        return input_open_bytes(source->path, source->bytes, source->count, MOST_FILE_BYTES, opened,
                                error);
    }
    if (path_is_stream(source->path)) {
        return error_at(error, LC_ERROR_USAGE, source->path, 0,
                        "an IBIS file is read twice, so it cannot be a pipe; save it first");
    }
    return input_open(source->path, MOST_FILE_BYTES, opened, error);
}

lc_status ibis_read_lines(const ibis_source *source, ibis_line_taker *take, void *context,
                          checksum *sum, lc_error *error)
{
    line_reader *reader = memory_array(1, sizeof *reader, error);
    if (!reader) {
        return LC_ERROR_MEMORY;
    }
    reader->comment = '|';
    reader->deepest_keyword = BLOCK_BYTES;
    reader->line.path = source->path;
    lc_status status = open_source(source, &reader->source, error);
    if (status == LC_OK) {
        status = take_all(reader, take, context, error);
        status = status == LC_OK && sum ? finish_checksum(reader, sum, error) : status;
        input_close(reader->source);
    }
    free(reader);
    return status;
}

bool ibis_is_keyword(const ibis_line *line, const char *keyword)
{
    return line->keyword && strcmp(line->keyword, keyword) == 0;
}

bool ibis_starts_section(const ibis_line *line)
{
    static const char *const sections[] = {
        "component", "model",    "submodel", "modelselector",        "definepackagemodel",
        "testdata",  "testload", "end",      "interconnectmodelset", "externalcircuit",
        NULL};
    return line->keyword && words_find(sections, line->keyword) >= 0;
}

char *ibis_take_word(ibis_line *line)
{
    static const char between[] = " \t\f\v=";
    char *word = line->rest + strspn(line->rest, between);
    line->rest = word + strcspn(word, between);
    if (*line->rest) {
        *line->rest++ = '\0';
    }
    return word;
}

/* M is mega and m is milli. F is the farad. */
static double scale_of(const char *suffix)
{
    static const char letters[] = "TGMkKmuUnNpPf";
    static const double scales[] = {1e12, 1e9,  1e6,  1e3,   1e3,   1e-3, 1e-6,
                                    1e-6, 1e-9, 1e-9, 1e-12, 1e-12, 1e-15};
    const char *letter = *suffix ? strchr(letters, *suffix) : NULL;
    return letter ? scales[letter - letters] : 1;
}

lc_status ibis_parse_number(const ibis_line *line, const char *word, const char *what,
                            double *value, lc_error *error)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const double largest = 1e30; /* so that products of a few stay finite */
    *value = NAN;
    if (words_equal(word, "NA")) {
        return LC_OK;
    }
    if (!*word) {
        return ibis_error(line, error, "a number is missing in %s", what);
    }
    const char *suffix = number_parse(word, word + strlen(word), value);
    if (!suffix || suffix[strspn(suffix, letters)] || fabs(*value) > largest) {
        return ibis_error(
            line, error, "'%.40s' in %s is not a number; IBIS writes 1.5, 2.7pF or NA", word, what);
    }
    *value *= scale_of(suffix);
    return LC_OK;
}

lc_status ibis_take_number(ibis_line *line, const char *what, double *value, lc_error *error)
{
    return ibis_parse_number(line, ibis_take_word(line), what, value, error);
}

lc_status ibis_take_value(ibis_line *line, const char *what, ibis_value *value, lc_error *error)
{
    TRY(ibis_take_number(line, what, &value->at[IBIS_TYP], error));
    for (size_t corner = IBIS_MIN; corner < IBIS_CORNERS; corner++) {
        const char *word = ibis_take_word(line);
        double number = NAN;
        TRY(*word ? ibis_parse_number(line, word, what, &number, error) : LC_OK);
        value->at[corner] = isnan(number) ? value->at[IBIS_TYP] : number;
    }
    return LC_OK;
}
