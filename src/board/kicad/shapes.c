/* Tracks, arcs, vias and drawings. A drawing counts if it is the board's edge, or has a net. */
#include <math.h>
#include <string.h>

#include "board/geometry.h"
#include "board/kicad/reader.h"

/* The most that one chord of an arc turns. */
#define CHORD_ANGLE (PI / 16)

typedef struct shape {
    double complex start, mid, end;
    double width;
    double sweep; /* of an old arc, whose `start` is its centre; else NAN */
    bool has_mid, on_edge, filled;
    size_t layer, net, first_corner;
    placement place;
} shape;

typedef struct arc {
    double complex centre, start;
    double sweep;
} arc;

/* False if the three points are as good as on a line. */
static bool arc_through(double complex start, double complex mid, double complex end, arc *found)
{
    const double complex a = mid - start;
    const double complex b = end - start;
    const double area = cross(a, b);
    if (fabs(area) <= 1e-6 * cabs(a) * cabs(b) || cabs(b) < 1e-9) {
        return false;
    }
    const double complex centre = start + I * (a * conj(b) * b - b * conj(a) * a) / (2 * area);
    const double turn = carg((end - centre) / (start - centre));
    *found = (arc){centre, start, turn * area < 0 ? turn + copysign(2 * PI, area) : turn};
    return cabs(centre - start) < PCB_MOST_LENGTH;
}

static size_t chord_count(const arc *curve)
{
    return (size_t)fmax(1, ceil(fmin(fabs(curve->sweep), 2 * PI) / CHORD_ANGLE));
}

static double complex arc_point(const arc *curve, double share)
{
    return curve->centre + (curve->start - curve->centre) * cexp(I * curve->sweep * share);
}

static void add_corner(pcb_reader *reader, double complex corner)
{
    READER_ADD(reader, reader->board->corners, corner);
}

/* `start`, `mid` or `end`; false for another keyword. */
static bool read_arc_point(pcb_reader *reader, shape *made)
{
    const sexpr *in = &reader->in;
    double complex *point = sexpr_is(in, "start") || sexpr_is(in, "center") ? &made->start
                            : sexpr_is(in, "mid")                           ? &made->mid
                            : sexpr_is(in, "end")                           ? &made->end
                                                                            : NULL;
    made->has_mid = made->has_mid || point == &made->mid;
    if (point) {
        *point = reader_point(reader);
    }
    return point != NULL;
}

static void read_arc_corners(pcb_reader *reader)
{
    shape points = {0};
    while (sexpr_open(&reader->in)) {
        (void)read_arc_point(reader, &points);
        sexpr_close(&reader->in);
    }
    arc curve;
    const size_t chords =
        arc_through(points.start, points.mid, points.end, &curve) ? chord_count(&curve) : 1;
    add_corner(reader, points.start);
    for (size_t i = 1; i < chords; i++) {
        add_corner(reader, arc_point(&curve, (double)i / (double)chords));
    }
    add_corner(reader, points.end);
}

void read_corners(pcb_reader *reader)
{
    while (sexpr_open(&reader->in)) {
        if (sexpr_is(&reader->in, "xy")) {
            add_corner(reader, reader_point(reader));
        } else if (sexpr_is(&reader->in, "arc")) {
            read_arc_corners(reader);
        }
        sexpr_close(&reader->in);
    }
}

void add_fill(pcb_reader *reader, pcb_fill fill)
{
    const double complex *corners = reader->board->corners.items;
    if (fill.corner_count < 3 || fill.layer == NO_LAYER) {
        return;
    }
    fill.low = fill.high = corners[fill.first_corner];
    for (size_t i = 0; i < fill.corner_count; i++) {
        const double complex at = corners[fill.first_corner + i];
        fill.low = lower_corner(fill.low, at);
        fill.high = upper_corner(fill.high, at);
    }
    READER_ADD(reader, reader->board->fills, fill);
}

static void add_line(pcb_reader *reader, const shape *source, double complex start,
                     double complex end, double length)
{
    start = source->place.origin + source->place.axis * start;
    end = source->place.origin + source->place.axis * end;
    if (source->on_edge) {
        READER_ADD(reader, reader->board->outline, ((pcb_edge){start, end}));
    } else if (source->width > 0) {
        const pcb_track track = {start, end, length, source->width, source->layer, source->net};
        READER_ADD(reader, reader->board->tracks, track);
    }
}

static void add_arc(pcb_reader *reader, const shape *source, arc curve, double complex end)
{
    const size_t chords = chord_count(&curve);
    const double length = fabs(curve.sweep) * cabs(curve.start - curve.centre) / (double)chords;
    double complex from = curve.start;
    for (size_t i = 1; i <= chords; i++) {
        const double complex to = i < chords ? arc_point(&curve, (double)i / (double)chords) : end;
        add_line(reader, source, from, to, length);
        from = to;
    }
}

/* Returns whether the board keeps its corners. */
static bool add_polygon(pcb_reader *reader, const shape *source, bool closed)
{
    pcb *board = reader->board;
    const size_t count = board->corners.count - source->first_corner;
    if (!source->on_edge && source->filled) {
        add_fill(reader, (pcb_fill){.layer = source->layer,
                                    .net = source->net,
                                    .first_corner = source->first_corner,
                                    .corner_count = count,
                                    .reach = fmax(source->width, 0) / 2});
        return true;
    }
    for (size_t i = closed ? 0 : 1; i < count; i++) {
        const double complex *corners = board->corners.items + source->first_corner;
        const double complex from = corners[(i + count - 1) % count];
        add_line(reader, source, from, corners[i], cabs(corners[i] - from));
    }
    return false;
}

static bool add_shape(pcb_reader *reader, const char *kind, const shape *made)
{
    arc curve = {made->start, made->end, strcmp(kind, "circle") == 0 ? 2 * PI : made->sweep};
    if (strcmp(kind, "rect") == 0) {
        add_corner(reader, made->start);
        add_corner(reader, creal(made->end) + I * cimag(made->start));
        add_corner(reader, made->end);
        add_corner(reader, creal(made->start) + I * cimag(made->end));
    }
    if (reader->board->corners.count > made->first_corner) {
        return add_polygon(reader, made, strcmp(kind, "curve") != 0);
    }
    if (made->has_mid && arc_through(made->start, made->mid, made->end, &curve)) {
        add_arc(reader, made, curve, made->end);
    } else if (!made->has_mid && !isnan(curve.sweep)) {
        add_arc(reader, made, curve, arc_point(&curve, 1));
    } else {
        add_line(reader, made, made->start, made->end, cabs(made->end - made->start));
    }
    return false;
}

static void read_shape_field(pcb_reader *reader, shape *made)
{
    sexpr *in = &reader->in;
    if (sexpr_is(in, "width")) {
        made->width = reader_length(reader);
    } else if (sexpr_is(in, "stroke")) {
        for (; sexpr_open(in); sexpr_close(in)) {
            made->width = sexpr_is(in, "width") ? reader_length(reader) : made->width;
        }
    } else if (sexpr_is(in, "layer") || sexpr_is(in, "layers")) {
        while (made->layer == NO_LAYER && sexpr_word(in)) {
            made->layer = reader_find_layer(reader);
            made->on_edge = sexpr_is(in, "Edge.Cuts");
        }
    } else if (sexpr_is(in, "net")) {
        made->net = reader_net(reader);
    } else if (sexpr_is(in, "angle")) {
        made->sweep = fmax(fmin(sexpr_number(in), 360), -360) * PI / 180;
    } else if (sexpr_is(in, "fill")) {
        made->filled = sexpr_word(in) && (sexpr_is(in, "yes") || sexpr_is(in, "solid"));
    } else if (sexpr_is(in, "pts")) {
        read_corners(reader);
    }
}

void read_shape(pcb_reader *reader, const char *kind, placement place)
{
    pcb *board = reader->board;
    shape made = {
        .sweep = NAN, .layer = NO_LAYER, .first_corner = board->corners.count, .place = place};
    for (; sexpr_open(&reader->in); sexpr_close(&reader->in)) {
        if (!read_arc_point(reader, &made)) {
            read_shape_field(reader, &made);
        }
    }
    const bool counts = made.on_edge || (made.layer != NO_LAYER && made.net > 0);
    if (!(counts && add_shape(reader, kind, &made))) {
        board->corners.count = made.first_corner;
    }
}

/* The layers from the first that `layers` names to the last. */
static layer_set read_drill_span(pcb_reader *reader)
{
    layer_set ends = 0;
    for (; sexpr_open(&reader->in); sexpr_close(&reader->in)) {
        ends |= sexpr_is(&reader->in, "layers") ? reader_layers(reader) : 0;
    }
    layer_set span = 0;
    for (size_t layer = 0; layer < PCB_MOST_LAYERS; layer++) {
        span |= ends >> layer != 0 && ends << (PCB_MOST_LAYERS - 1 - layer) != 0 ? 1U << layer : 0;
    }
    return span;
}

void read_via(pcb_reader *reader)
{
    sexpr *in = &reader->in;
    pcb_via via = {0};
    layer_set layers = 0;
    for (; sexpr_open(in); sexpr_close(in)) {
        if (sexpr_is(in, "at")) {
            via.at = reader_point(reader);
        } else if (sexpr_is(in, "size")) {
            via.size = fabs(reader_length(reader));
        } else if (sexpr_is(in, "drill")) {
            via.drill = fabs(reader_length(reader));
        } else if (sexpr_is(in, "layers")) {
            layers = reader_layers(reader);
        } else if (sexpr_is(in, "net")) {
            via.net = reader_net(reader);
        } else if (sexpr_is(in, "backdrill") || sexpr_is(in, "tertiary_drill")) {
            via.drilled_out |= read_drill_span(reader);
        }
    }
    if (layers == 0) {
        return;
    }
    while (!layer_set_has(layers, via.top)) {
        via.top++;
    }
    for (via.bottom = PCB_MOST_LAYERS - 1; !layer_set_has(layers, via.bottom);) {
        via.bottom--;
    }
    /* Old files leave the drill out when it is the net class's. */
    via.drill = via.drill > 0 ? via.drill : via.size / 2;
    READER_ADD(reader, reader->board->vias, via);
}
