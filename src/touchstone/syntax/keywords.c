#include <stdlib.h>

#include "base/bounds.h"
#include "base/memory.h"
#include "base/text/words.h"
#include "touchstone/syntax/header.h"
#include "touchstone/syntax/mode_order.h"

static const char *const KEYWORD_NAMES[KEYWORD_UNKNOWN] = {"[Version]",
                                                           "[Number of Ports]",
                                                           "[Two-Port Data Order]",
                                                           "[Number of Frequencies]",
                                                           "[Number of Noise Frequencies]",
                                                           "[Reference]",
                                                           "[Matrix Format]",
                                                           "[Mixed-Mode Order]",
                                                           "[Begin Information]",
                                                           "[End Information]",
                                                           "[Network Data]",
                                                           "[Noise Data]",
                                                           "[End]"};

void header_free(file_header *header)
{
    free(header->options.references.items);
    free(header->references.items);
    free(header->modes);
}

const char *keyword_name(keyword which)
{
    return KEYWORD_NAMES[which];
}

/* Spaces, hyphens and underscores within a keyword do not count. */
static bool take_name(span *rest, const char *name)
{
    span text = *rest;
    for (; *name; name++) {
        span_skip(&text, "-_");
        if (*name != ' ' && *name != '-' && !span_take(&text, (char[]){*name, '\0'})) {
            return false;
        }
    }
    *rest = text;
    return true;
}

keyword keyword_take(span *rest)
{
    if (take_name(rest, "[Two-Port Order]")) { /* as libvna writes it */
        return KEYWORD_TWO_PORT_ORDER;
    }
    keyword which = KEYWORD_VERSION;
    while (which < KEYWORD_UNKNOWN && !take_name(rest, KEYWORD_NAMES[which])) {
        which++;
    }
    return which;
}

lc_status keyword_refuse_unknown(span text, const file_place *place)
{
    const char *close = span_find(text, ']');
    const short_text typed = span_quoted((span){text.start, close ? close + 1 : text.end});
    suggestion search = {.typed = typed.text};
    for (size_t i = 0; i < COUNT_OF(KEYWORD_NAMES); i++) {
        suggestion_offer(&search, KEYWORD_NAMES[i]);
    }
    if (search.best) {
        return refuse(place, "%s is not a Touchstone keyword; did you mean %s?", typed.text,
                      search.best);
    }
    return refuse(
        place,
        "%s is not a keyword of Touchstone 2.1; if it does not affect the data, put ! before it",
        typed.text);
}

static lc_status read_count(span text, size_t least, size_t most, const char *what, size_t *count,
                            const file_place *place)
{
    span rest = text;
    if (!span_take_count(&rest, count) || !span_is_empty(rest) || *count < least) {
        return refuse(place, "%s is not a number of %s; give a whole number, from %zu",
                      span_quoted(text).text, what, least);
    }
    if (*count > most) {
        return error_at(place->error, LC_ERROR_LIMIT, place->name, place->line,
                        "%s %s are more than the limit of %zu; export fewer",
                        span_quoted(text).text, what, most);
    }
    return LC_OK;
}

static lc_status read_version(file_header *header, span text, const file_place *place)
{
    double number = 0;
    if (!span_to_number(text, &number) || (number != 2 && number != 2.1)) {
        return refuse(place,
                      "version %s is not known; export the file as Touchstone 2.0 or 2.1, or as "
                      "version 1, which has no keywords",
                      span_quoted(text).text);
    }
    header->version = number == 2 ? "2.0" : "2.1";
    return LC_OK;
}

static lc_status read_two_port_order(file_header *header, span text, const file_place *place)
{
    header->two_port_by_rows = span_equals(text, "12_21");
    if (!header->two_port_by_rows && !span_equals(text, "21_12")) {
        return refuse(place, "the order %s is not known; it is 12_21 or 21_12",
                      span_quoted(text).text);
    }
    return LC_OK;
}

static lc_status read_matrix_format(file_header *header, span text, const file_place *place)
{
    static const char *const NAMES[] = {"Full", "Lower", "Upper", NULL};
    const int choice = span_choose(text, NAMES);
    if (choice < 0) {
        return refuse(place, "the matrix format %s is not known; it is Full, Lower or Upper",
                      span_quoted(text).text);
    }
    header->matrix = (matrix_format)choice;
    return LC_OK;
}

static lc_status read_references(file_header *header, span text, const file_place *place)
{
    const char *separators = numbers_separators(text);
    for (span word; word = span_take_word(&text, separators), !span_is_empty(word);) {
        TRY(reference_append(&header->references, word, place));
    }
    return LC_OK;
}

static bool take_mode(span *rest, modal_port *mode)
{
    *mode = (modal_port){.kind = MODE_SINGLE};
    if (!span_take(rest, "S") && !mode_take_letter(rest, &mode->kind)) {
        return false;
    }
    if (!span_take_count(rest, &mode->positive) || mode->positive-- == 0) {
        return false;
    }
    if (mode->kind == MODE_SINGLE) {
        return true;
    }
    span_skip(rest, FIELD_SEPARATORS);
    return span_take_count(rest, &mode->negative) && mode->negative-- > 0;
}

static lc_status read_modes(file_header *header, span text, const file_place *place)
{
    for (; span_skip(&text, FIELD_SEPARATORS), !span_is_empty(text); header->mode_count++) {
        modal_port *modes = memory_grow(header->modes, &header->mode_capacity,
                                        header->mode_count + 1, sizeof *modes, place->error);
        if (!modes) {
            return LC_ERROR_MEMORY;
        }
        header->modes = modes;
        span entry = text;
        if (!take_mode(&text, &modes[header->mode_count])) {
            return refuse(place, "%s is not a mode; write each as D1,2 or C1,2 or S3",
                          span_quoted(span_take_word(&entry, "")).text);
        }
    }
    return LC_OK;
}

bool header_list_is_open(const file_header *header)
{
    const size_t wanted = header->ports > 0 ? header->ports : MAX_PORTS;
    return (header->latest == KEYWORD_REFERENCE && header->references.count < wanted) ||
           (header->latest == KEYWORD_MIXED_MODE_ORDER && header->mode_count < wanted);
}

lc_status header_continue_list(file_header *header, span text, const file_place *place)
{
    return header->latest == KEYWORD_REFERENCE ? read_references(header, text, place)
                                               : read_modes(header, text, place);
}

lc_status header_read_keyword(file_header *header, keyword which, span argument,
                              const file_place *place)
{
    const bool may_repeat = which == KEYWORD_BEGIN_INFORMATION || which == KEYWORD_END_INFORMATION;
    if (header->line_of[which] > 0 && !may_repeat) {
        return refuse(place,
                      "%s is also on line %zu; keep one, or split the file if two were joined",
                      keyword_name(which), header->line_of[which]);
    }
    header->line_of[which] = place->line;
    header->latest = which;
    const span text = span_trimmed(argument, FIELD_SEPARATORS "=:");
    switch (which) {
    case KEYWORD_VERSION:
        return read_version(header, text, place);
    case KEYWORD_PORTS:
        return read_count(text, 1, MAX_PORTS, "ports", &header->ports, place);
    case KEYWORD_FREQUENCIES:
        return read_count(text, 1, MAX_POINTS, "frequencies", &header->frequencies, place);
    case KEYWORD_NOISE_FREQUENCIES:
        return read_count(text, 0, MAX_POINTS, "noise frequencies", &header->noise_frequencies,
                          place);
    case KEYWORD_TWO_PORT_ORDER:
        return read_two_port_order(header, text, place);
    case KEYWORD_MATRIX_FORMAT:
        return read_matrix_format(header, text, place);
    case KEYWORD_REFERENCE:
    case KEYWORD_MIXED_MODE_ORDER:
        return header_continue_list(header, text, place);
    default:
        if (!may_repeat && !span_is_empty(text)) {
            return refuse(place, "%s follows %s; move it to a line of its own",
                          span_quoted(text).text, keyword_name(which));
        }
        return LC_OK;
    }
}

static lc_status check_lists(const file_header *header, const file_place *place)
{
    const size_t *line_of = header->line_of;
    if (line_of[KEYWORD_REFERENCE] > 0 && header->references.count != header->ports) {
        return refuse_line(place, line_of[KEYWORD_REFERENCE],
                           "[Reference] has %zu values for %zu ports; give one for each port",
                           header->references.count, header->ports);
    }
    if (line_of[KEYWORD_MIXED_MODE_ORDER] > 0 &&
        (header->mode_count != header->ports || !modes_cover_ports(header->modes, header->ports))) {
        return refuse_line(place, line_of[KEYWORD_MIXED_MODE_ORDER],
                           "[Mixed-Mode Order] does not describe the %zu ports; each port belongs "
                           "in one S, or in one D and the C of the same pair",
                           header->ports);
    }
    return LC_OK;
}

lc_status header_check(const file_header *header, const file_place *place)
{
    const size_t *line_of = header->line_of;
    if (header->ports == 0) {
        return refuse(place, "the data starts with no [Number of Ports] before it; add that line");
    }
    TRY(check_lists(header, place));
    if (line_of[KEYWORD_VERSION] == 0) {
        if (header->options.kind != PARAMETER_S) {
            return refuse(place, "the file has keywords but no [Version], so its values may or may "
                                 "not be normalised; if they are in ohms and siemens, make "
                                 "[Version] 2.0 its first line");
        }
        place_warn(place, line_of[KEYWORD_PORTS], "[Version] is missing; read as version 2.0");
    }
    if (header->ports == 2 && header->matrix == MATRIX_FULL &&
        line_of[KEYWORD_TWO_PORT_ORDER] == 0) {
        place_warn(place, place->line,
                   "[Two-Port Data Order] is missing; read as 21_12, the order of version 1");
    }
    if (line_of[KEYWORD_FREQUENCIES] == 0) {
        place_warn(place, place->line,
                   "[Number of Frequencies] is missing; all that follow are read");
    }
    if (line_of[KEYWORD_NETWORK_DATA] == 0) {
        place_warn(place, place->line, "[Network Data] is missing; the data is read from here");
    }
    return LC_OK;
}
