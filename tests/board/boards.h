/* Small synthetic boards, written item by item. Lengths are in mm. */
#ifndef TESTS_BOARD_BOARDS_H
#define TESTS_BOARD_BOARDS_H

#include <string.h>

#include "base/buffer.h"
#include "board/layout.h"
#include "support/testing.h"

/* Four layers, with 0.1 mm of dk 4 under each outer one, and no solder mask. */
#define BOARD_START                                                                          \
    "(kicad_pcb (version 20260206) (general (thickness 1.34))\n"                             \
    "(layers (0 F.Cu signal) (4 In1.Cu signal) (6 In2.Cu signal) (2 B.Cu signal))\n"         \
    "(setup (stackup (layer F.Cu (thickness 0.035))\n"                                       \
    "(layer \"dielectric 1\" (thickness 0.1) (epsilon_r 4) (loss_tangent 0.01))\n"           \
    "(layer In1.Cu (thickness 0.035))\n"                                                     \
    "(layer \"dielectric 2\" (type core) (thickness 1) (epsilon_r 4) (loss_tangent 0.01))\n" \
    "(layer In2.Cu (thickness 0.035))\n"                                                     \
    "(layer \"dielectric 3\" (thickness 0.1) (epsilon_r 4) (loss_tangent 0.01))\n"           \
    "(layer B.Cu (thickness 0.035))))\n"

#define TRACK_WIDTH 0.15

static inline buffer board_start(void)
{
    buffer text = {0};
    buffer_add(&text, BOARD_START);
    return text;
}

static inline void add_track(buffer *text, const char *net, const char *layer, double complex start,
                             double complex end)
{
    buffer_format(
        text, "(segment (start %.6f %.6f) (end %.6f %.6f) (width %g) (layer %s) (net \"%s\"))\n",
        creal(start), cimag(start), creal(end), cimag(end), TRACK_WIDTH, layer, net);
}

static inline void add_via(buffer *text, const char *net, double complex at, const char *more)
{
    buffer_format(text,
                  "(via (at %g %g) (size 0.45) (drill 0.2) %s (layers F.Cu B.Cu) (net \"%s\"))\n",
                  creal(at), cimag(at), more, net);
}

/* Then add_pad() for each pad, and end_part(). */
static inline void start_part(buffer *text, const char *reference, const char *value)
{
    buffer_format(
        text,
        "(footprint x (layer F.Cu) (at 0 0) (property Reference %s) (property Value \"%s\")\n",
        reference, value);
}

/* It is smaller than the track within it, so it adds no capacitance. */
static inline void add_pad(buffer *text, const char *net, const char *layer, double complex at)
{
    buffer_format(text,
                  "(pad 1 smd rect (at %.6f %.6f) (size 0.12 0.01) (layers %s) (net \"%s\"))\n",
                  creal(at), cimag(at), layer, net);
}

static inline void end_part(buffer *text)
{
    buffer_add(text, ")\n");
}

/* A pad for each of the NULL-ended `nets`, from `first` downwards. */
static inline void add_row(buffer *text, const char *reference, const char *const *nets,
                           const char *layer, double complex first, double pitch)
{
    start_part(text, reference, "");
    for (size_t i = 0; nets[i]; i++) {
        add_pad(text, nets[i], layer, first + I * pitch * (double)i);
    }
    end_part(text);
}

static inline void add_plane(buffer *text, const char *net, const char *layer, double complex low,
                             double complex high)
{
    buffer_format(
        text,
        "(zone (net \"%s\") (layer %s) (filled_polygon (layer %s) (pts (xy %g %g) (xy %g %g) "
        "(xy %g %g) (xy %g %g))))\n",
        net, layer, layer, creal(low), cimag(low), creal(high), cimag(low), creal(high),
        cimag(high), creal(low), cimag(high));
}

/* Ends and frees the text. The caller closes the layout, whatever this returns. */
static inline lc_status board_finish(buffer *text, link_request request, board_layout *layout,
                                     lc_error *error)
{
    *layout = (board_layout){0};
    buffer_add(text, ")");
    const lc_status status =
        pcb_read_bytes("test.kicad_pcb", buffer_text(text), text->length, &layout->board, error);
    buffer_free(text);
    return status == LC_OK ? layout_find_links(layout, &request, error) : status;
}

/* The same from U1, and extracts its link. */
static inline void board_extract(buffer *text, extract_request request, board_layout *layout)
{
    lc_error error;
    assert_ok(board_finish(text, (link_request){.from = "U1"}, layout, &error));
    assert_ok(layout_extract(layout, &request, &error));
}

#endif
