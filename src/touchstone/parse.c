#include <math.h>

#include "touchstone/reader.h"
#include "touchstone/syntax/foreign.h"

enum {
    MOST_TITLE_LINES = 1000,
    FEWEST_DATA_NUMBERS = 3 /* those of a 1-port; a shorter line may be a title */
};

static bool before_header(const touchstone_reader *reader)
{
    return reader->header.options.line == 0 && !reader->header.version;
}

static bool before_data(const touchstone_reader *reader)
{
    return !reader->store.network && reader->store.held.count == 0;
}

static lc_status refuse_no_options(const touchstone_reader *reader)
{
    static const char *const WAY_OUT = "the unit and format are unknown; put a line such as # GHz "
                                       "S RI R 50 before the data, with the file's own";
    if (reader->prose_line > 0) {
        return refuse_line(&reader->place, reader->prose_line, "%s is not an option line, so %s",
                           reader->prose.text, WAY_OUT);
    }
    return refuse(&reader->place, "there is no option line, so %s", WAY_OUT);
}

static lc_status skip_title(touchstone_reader *reader)
{
    if (++reader->title_lines > MOST_TITLE_LINES) {
        return refuse_no_options(reader);
    }
    place_warn_once(&reader->place, reader->place.line, ODDITY_TITLE,
                    "text above the option line is skipped");
    return LC_OK;
}

static lc_status start_data(touchstone_reader *reader)
{
    if (reader->header.options.line == 0) {
        return refuse_no_options(reader);
    }
    reader->section = SECTION_DATA;
    return reader->header.version ? header_check(&reader->header, &reader->place) : LC_OK;
}

static lc_status take_option_line(touchstone_reader *reader, span text)
{
    if (reader->header.options.line > 0 || !option_line_is_prose(text)) {
        return option_line_read(&reader->header.options, text, &reader->place);
    }
    if (reader->prose_line == 0) {
        reader->prose_line = reader->place.line;
        reader->prose = span_quoted((span){text.start - 1, text.end});
    }
    return skip_title(reader);
}

static lc_status take_keyword(touchstone_reader *reader, keyword which, span argument)
{
    file_header *header = &reader->header;
    const bool fits_anywhere = which == KEYWORD_END || which == KEYWORD_BEGIN_INFORMATION;
    const bool in_header = reader->section == SECTION_HEADER;
    const bool misplaced = which == KEYWORD_END_INFORMATION ||
                           (!fits_anywhere && in_header == (which == KEYWORD_NOISE_DATA));
    if (misplaced) {
        return refuse(&reader->place,
                      "%s is out of place; move or delete it, or split the file if two were joined",
                      keyword_name(which));
    }
    if (in_header && !header->version) {
        header->version = "2.0";
    }
    TRY(header_read_keyword(header, which, argument, &reader->place));
    if (which == KEYWORD_BEGIN_INFORMATION) {
        reader->before_information = reader->section;
        reader->section = SECTION_INFORMATION;
    } else if (which == KEYWORD_NOISE_DATA || which == KEYWORD_END) {
        reader->section = which == KEYWORD_END ? SECTION_ENDED : SECTION_NOISE;
    }
    return which == KEYWORD_NETWORK_DATA ? start_data(reader) : LC_OK;
}

static lc_status take_row(touchstone_reader *reader, const data_row *row, span text,
                          bool unterminated)
{
    if (reader->section == SECTION_NOISE) {
        return samples_add_noise(&reader->store, row);
    }
    TRY(samples_add(&reader->store, row));
    if (unterminated) {
        TRY(samples_finish(&reader->store));
        return reader->store.noise_points > 0 ? LC_OK : numbers_check_whole(text, &reader->place);
    }
    return LC_OK;
}

static lc_status take_numbers(touchstone_reader *reader, span text, bool unterminated)
{
    if (reader->section == SECTION_HEADER) {
        TRY(start_data(reader));
    }
    const lc_status status = numbers_read(text, &reader->marks, &reader->row, &reader->place);
    if (status != LC_OK && unterminated) {
        return refuse(&reader->place,
                      "the file stops at a word that is not a number; it looks cut short, so "
                      "export or copy it again");
    }
    TRY(status);
    data_row row = {reader->row.items, reader->row.count, reader->place.line, true};
    for (size_t i = 0; i < row.count; i++) {
        row.finite = row.finite && isfinite(row.values[i]);
    }
    return take_row(reader, &row, text, unterminated);
}

static bool looks_like_data(span text)
{
    size_t count = 0;
    double value = 0;
    while (count < FEWEST_DATA_NUMBERS &&
           span_to_number(span_take_word(&text, FIELD_SEPARATORS), &value)) {
        count++;
    }
    return count == FEWEST_DATA_NUMBERS;
}

static lc_status take_after_end(touchstone_reader *reader, span text)
{
    if (looks_like_data(text) || *text.start == '[' || *text.start == '#') {
        return refuse(&reader->place, "there is more after [End]; if two files were joined, keep "
                                      "one, or else move [End] to the last line");
    }
    place_warn_once(&reader->place, reader->place.line, ODDITY_AFTER_END,
                    "text after [End] is skipped");
    return LC_OK;
}

/* `text` is a line without its comment, and is not blank. */
static lc_status take_statement(touchstone_reader *reader, span text, bool unterminated)
{
    if (reader->section == SECTION_ENDED) {
        return take_after_end(reader, text);
    }
    const keyword which = *text.start == '[' ? keyword_take(&text) : KEYWORD_UNKNOWN;
    if (reader->section == SECTION_INFORMATION) {
        reader->section =
            which == KEYWORD_END_INFORMATION ? reader->before_information : reader->section;
        return LC_OK;
    }
    TRY(refuse_binary(text, &reader->place));
    if (which != KEYWORD_UNKNOWN) {
        return take_keyword(reader, which, text);
    }
    if (span_take(&text, "#")) {
        return take_option_line(reader, text);
    }
    if (before_header(reader)) {
        return looks_like_data(text) ? refuse_no_options(reader) : skip_title(reader);
    }
    if (*text.start == '[') {
        return keyword_refuse_unknown(text, &reader->place);
    }
    if (header_list_is_open(&reader->header)) {
        return header_continue_list(&reader->header, text, &reader->place);
    }
    if (before_data(reader) && is_letter(*text.start) && span_contains(text, "freq") &&
        !numbers_present(text)) {
        place_warn_once(&reader->place, reader->place.line, ODDITY_HEADING,
                        "the column headings are skipped");
        return mode_hints_note(&reader->hints, text, &reader->place);
    }
    return take_numbers(reader, text, unterminated);
}

static lc_status take_comment(touchstone_reader *reader, span comment)
{
    bool taken = false;
    TRY(port_impedances_note(&reader->impedances, comment, &reader->store, &taken));
    if (taken || port_names_note(&reader->names, comment) || !before_data(reader)) {
        return LC_OK;
    }
    TRY(gap_notes_read(&reader->gaps, comment, &reader->place, &taken));
    if (taken) {
        return LC_OK;
    }
    port_impedances_note_remark(&reader->impedances, comment, reader->place.line);
    return mode_hints_note(&reader->hints, comment, &reader->place);
}

static lc_status take_general_line(touchstone_reader *reader, const text_line *line)
{
    size_t length = line->length;
    while (line->unterminated && length > 0 && line->text[length - 1] == '\0') {
        length--; /* padding to a whole disk block */
    }
    const span whole = {line->text, line->text + length};
    TRY(before_header(reader) ? refuse_foreign(whole, &reader->place) : LC_OK);
    const char *mark = span_find(whole, '!');
    const span tidy =
        numbers_tidy(line->text, mark ? (size_t)(mark - whole.start) : length, &reader->place);
    span text = span_trimmed(tidy, FIELD_SEPARATORS);
    if (!span_is_empty(text)) {
        const bool bare_comma = text.start > tidy.start && text.start[-1] == ',';
        text.start -= bare_comma && is_digit(*text.start); /* as in ",95" */
        TRY(port_impedances_end_run(&reader->impedances, &reader->store));
        TRY(take_statement(reader, text, line->unterminated && text.end == whole.end));
    }
    return mark ? take_comment(reader, (span){mark + 1, whole.end}) : LC_OK;
}

static lc_status take_line(touchstone_reader *reader, const text_line *line)
{
    if (line->count == 0 || reader->section != SECTION_DATA || reader->impedances.run_line > 0) {
        return take_general_line(reader, line);
    }
    const span text = {line->text, line->text + line->length};
    if (reader->marks.point_line == 0) {
        TRY(numbers_check_marks(text, &reader->marks, &reader->place));
    }
    const data_row row = {line->numbers, line->count, reader->place.line, true};
    return take_row(reader, &row, text, line->unterminated);
}

static lc_status check_ending(touchstone_reader *reader)
{
    const file_header *header = &reader->header;
    const file_place *place = &reader->place;
    if (reader->section == SECTION_INFORMATION) {
        return refuse_line(place, header->line_of[KEYWORD_BEGIN_INFORMATION],
                           "this block never ends; add [End Information] after it");
    }
    if (place->line == 0) {
        return refuse(place, "the file is empty; export or copy it again");
    }
    if (header->options.line == 0) {
        return refuse_no_options(reader);
    }
    TRY(samples_finish(&reader->store));
    if (header->version && reader->section != SECTION_ENDED) {
        place_warn(place, place->line, "[End] is missing; the data is read up to here");
    }
    if (header->version && header->noise_frequencies != reader->store.noise_points) {
        place_warn(place, header->line_of[KEYWORD_NOISE_FREQUENCIES],
                   "there are %zu noise frequencies, not the %zu declared; noise data is not used",
                   reader->store.noise_points, header->noise_frequencies);
    }
    return LC_OK;
}

lc_status reader_parse(touchstone_reader *reader, input *source)
{
    TRY(lines_read(source, &reader->place, take_line, reader));
    TRY(port_impedances_end_run(&reader->impedances, &reader->store));
    return check_ending(reader);
}
