/* Zones. The copper is each `filled_polygon`; `polygon` is only what was drawn. */
#include <math.h>

#include "board/kicad/reader.h"

/* From KiCad 7 on, a fill is never drawn with a pen of the zone's least thickness. */
#define FIRST_EXACT_FILL_VERSION 20220101

typedef struct zone {
    pcb_fill outline; /* with what all its fills share */
    layer_set layers;
    double least_thickness;
    bool stroked, ignored;
} zone;

static void read_polygon(pcb_reader *reader, pcb_fill *fill)
{
    sexpr *in = &reader->in;
    fill->first_corner = reader->board->corners.count;
    for (; sexpr_open(in); sexpr_close(in)) {
        if (sexpr_is(in, "layer") && sexpr_word(in)) {
            fill->layer = reader_find_layer(reader);
        } else if (sexpr_is(in, "pts")) {
            read_corners(reader);
        }
    }
    fill->corner_count = reader->board->corners.count - fill->first_corner;
}

static void read_fill_style(pcb_reader *reader, zone *made)
{
    sexpr *in = &reader->in;
    bool hatched = false;
    double gap = 0;
    for (; sexpr_open(in); sexpr_close(in)) {
        if (sexpr_is(in, "mode")) {
            hatched = sexpr_word(in) && sexpr_is(in, "hatch");
        } else if (sexpr_is(in, "hatch_gap")) {
            gap = reader_length(reader);
        }
    }
    made->outline.hatch_gap = hatched ? gap : 0;
}

static void read_zone_field(pcb_reader *reader, zone *made)
{
    sexpr *in = &reader->in;
    if (sexpr_is(in, "net")) {
        made->outline.net = reader_net(reader);
    } else if (sexpr_is(in, "layer") || sexpr_is(in, "layers")) {
        made->layers = reader_layers(reader);
    } else if (sexpr_is(in, "min_thickness")) {
        made->least_thickness = fabs(reader_length(reader));
    } else if (sexpr_is(in, "filled_areas_thickness")) {
        made->stroked = sexpr_word(in) && sexpr_is(in, "yes");
    } else if (sexpr_is(in, "keepout")) {
        made->ignored = true;
    } else if (sexpr_is(in, "attr")) {
        made->ignored = made->ignored || (sexpr_open(in) && sexpr_is(in, "teardrop"));
    } else if (sexpr_is(in, "fill")) {
        read_fill_style(reader, made);
    } else if (sexpr_is(in, "polygon") && made->outline.corner_count == 0) {
        read_polygon(reader, &made->outline);
    } else if (sexpr_is(in, "filled_polygon")) {
        pcb_fill fill = {.layer = 0};
        while (fill.layer < PCB_MOST_LAYERS && !layer_set_has(made->layers, fill.layer)) {
            fill.layer++;
        }
        fill.layer = fill.layer < PCB_MOST_LAYERS ? fill.layer : NO_LAYER;
        read_polygon(reader, &fill);
        add_fill(reader, fill);
    }
}

void read_zone(pcb_reader *reader)
{
    pcb *board = reader->board;
    sexpr *in = &reader->in;
    const size_t first = board->fills.count;
    const size_t depth = in->depth;
    zone made = {.stroked = board->version < FIRST_EXACT_FILL_VERSION};
    while (sexpr_open(in)) {
        read_zone_field(reader, &made);
        while (in->depth > depth && in->status == LC_OK) {
            sexpr_close(in);
        }
    }
    if (made.ignored || made.outline.net == 0) {
        board->fills.count = first;
        return;
    }
    const bool unfilled = board->fills.count == first;
    for (size_t i = first; i < board->fills.count; i++) {
        board->fills.items[i].net = made.outline.net;
        board->fills.items[i].hatch_gap = made.outline.hatch_gap;
        board->fills.items[i].reach = made.stroked ? made.least_thickness / 2 : 0;
    }
    for (size_t layer = 0; unfilled && layer < board->layer_count; layer++) {
        made.outline.layer = layer_set_has(made.layers, layer) ? layer : NO_LAYER;
        made.outline.outline_only = true;
        add_fill(reader, made.outline);
    }
}
