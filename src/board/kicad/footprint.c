/* Footprints (`module` in KiCad 5) and their pads. */
#include <math.h>
#include <string.h>

#include "base/text/words.h"
#include "board/geometry.h"
#include "board/kicad/reader.h"

static void widen(pcb_pad *pad, double complex to)
{
    pad->low = lower_corner(pad->low, to);
    pad->high = upper_corner(pad->high, to);
}

/* A custom pad is taken as the box round its drawing. */
static void read_primitives(pcb_reader *reader, pcb_pad *pad)
{
    sexpr *in = &reader->in;
    const size_t depth = in->depth;
    while (in->status == LC_OK) {
        if (!sexpr_open(in)) {
            if (in->depth == depth) {
                return;
            }
            sexpr_close(in);
        } else if (sexpr_is(in, "xy") || sexpr_is(in, "start") || sexpr_is(in, "end")) {
            widen(pad, reader_point(reader));
        }
    }
}

/* `(drill 0.8)`, `(drill oval 0.8 1.2)`, and either with an `offset` of the copper. */
static double complex read_drill(pcb_reader *reader, pcb_pad *pad)
{
    sexpr *in = &reader->in;
    double complex offset = 0;
    const double first = sexpr_number_or(in, 0);
    pad->drill = fmin(fabs(first > 0 ? first : sexpr_number_or(in, 0)) * 1e-3, PCB_MOST_LENGTH);
    for (; sexpr_open(in); sexpr_close(in)) {
        offset = sexpr_is(in, "offset") ? reader_point(reader) : offset;
    }
    return offset;
}

static void read_pad(pcb_reader *reader)
{
    sexpr *in = &reader->in;
    pcb_pad pad = {.number = reader_text(reader),
                   .function = "",
                   .footprint = reader->board->footprints.count,
                   .axis = 1};
    const bool has_hole = sexpr_word(in) && strstr(in->word, "thru_hole");
    double rounding = sexpr_word(in) && (sexpr_is(in, "circle") || sexpr_is(in, "oval")) ? 0.5 : 0;
    double complex size = 0;
    double complex offset = 0;
    for (; sexpr_open(in); sexpr_close(in)) {
        if (sexpr_is(in, "at")) {
            pad.at = reader_point(reader);
            pad.axis = reader_axis(reader); /* which includes the footprint's angle */
        } else if (sexpr_is(in, "size")) {
            size = reader_point(reader);
        } else if (sexpr_is(in, "drill")) {
            offset = read_drill(reader, &pad);
        } else if (sexpr_is(in, "layers")) {
            pad.layers = reader_layers(reader);
        } else if (sexpr_is(in, "net")) {
            pad.net = reader_net(reader);
        } else if (sexpr_is(in, "pinfunction")) {
            pad.function = reader_text(reader);
        } else if (sexpr_is(in, "die_length")) {
            pad.die_length = reader_length(reader);
        } else if (sexpr_is(in, "roundrect_rratio")) {
            rounding = fmax(rounding, fmin(sexpr_number(in), 0.5));
        } else if (sexpr_is(in, "primitives")) {
            read_primitives(reader, &pad);
        }
    }
    widen(&pad, offset - size / 2);
    widen(&pad, offset + size / 2);
    pad.corner_radius = rounding * fmin(fabs(creal(size)), fabs(cimag(size)));
    pad.drill = has_hole ? pad.drill : 0;
    if (pad.drill > 0) {
        pad.layers = (layer_set)((UINT64_C(1) << reader->board->layer_count) - 1);
    }
    if (pad.layers != 0) {
        READER_ADD(reader, reader->board->pads, pad);
    }
}

/* `(property "Reference" "J1")`, or `(fp_text reference J1)`. */
static void read_label(pcb_reader *reader, pcb_footprint *made)
{
    (void)sexpr_word(&reader->in);
    if (words_equal(reader->in.word, "reference")) {
        made->reference = reader_text(reader);
    } else if (words_equal(reader->in.word, "value")) {
        made->value = reader_text(reader);
    }
}

static bool is_drawing(const sexpr *in)
{
    return strncmp(in->word, "fp_", 3) == 0 && strncmp(in->word, "fp_text", 7) != 0;
}

void read_footprint(pcb_reader *reader)
{
    static const char *const absent[] = {"dnp", "dnf", "dni", "nc", "nf", "n/c", "nm", NULL};
    sexpr *in = &reader->in;
    pcb *board = reader->board;
    pcb_footprint made = {"?", "", reader_text(reader), 0, board->pads.count, 0, false};
    placement place = {0, 1};
    for (; sexpr_open(in); sexpr_close(in)) {
        if (sexpr_is(in, "at")) {
            place.origin = reader_point(reader);
            place.axis = reader_axis(reader);
        } else if (sexpr_is(in, "layer") && sexpr_word(in)) {
            made.layer = reader_find_layer(reader) == NO_LAYER ? 0 : reader_find_layer(reader);
        } else if (sexpr_is(in, "property") || sexpr_is(in, "fp_text")) {
            read_label(reader, &made);
        } else if (sexpr_is(in, "attr")) {
            while (sexpr_word(in)) {
                made.not_fitted = made.not_fitted || sexpr_is(in, "dnp");
            }
        } else if (sexpr_is(in, "pad")) {
            read_pad(reader);
        } else if (sexpr_is(in, "zone")) {
            read_zone(reader);
        } else if (is_drawing(in)) {
            char kind[8] = {0};
            memcpy(kind, in->word + 3, sizeof kind - 1);
            read_shape(reader, kind, place);
        }
    }
    made.pad_count = board->pads.count - made.first_pad;
    made.not_fitted = made.not_fitted || words_find(absent, made.value) >= 0;
    for (size_t i = made.first_pad; i < board->pads.count; i++) {
        board->pads.items[i].at = place.origin + place.axis * board->pads.items[i].at;
    }
    READER_ADD(reader, board->footprints, made);
}
