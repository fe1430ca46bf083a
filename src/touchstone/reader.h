/* Reading has two steps: reader_parse() sorts the lines of a file into what they say, and
 * reader_interpret() turns that into single-ended S. */
#ifndef TOUCHSTONE_READER_H
#define TOUCHSTONE_READER_H

#include "touchstone/comments/gap_notes.h"
#include "touchstone/comments/port_names.h"
#include "touchstone/modes.h"
#include "touchstone/port_impedance.h"
#include "touchstone/syntax/lines.h"

typedef enum file_section {
    SECTION_HEADER,
    SECTION_INFORMATION,
    SECTION_DATA,
    SECTION_NOISE,
    SECTION_ENDED
} file_section;

struct touchstone_reader {
    file_place place;
    file_section section, before_information;
    file_header header;
    sample_store store;
    size_t title_lines;
    size_t prose_line; /* the first title that starts with '#' */
    short_text prose;
    number_list row;
    decimal_marks marks;
    port_names names;
    port_impedances impedances;
    mode_hints hints;
    gap_notes gaps;
};

lc_status reader_parse(touchstone_reader *reader, input *source);
/* Works on `store.network`. */
lc_status reader_interpret(touchstone_reader *reader, const touchstone_options *options,
                           bool *mixed_mode);

#endif
