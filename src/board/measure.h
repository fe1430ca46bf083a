/* What the layout rules ask of an extracted link, each with its place on the board. */
#ifndef BOARD_MEASURE_H
#define BOARD_MEASURE_H

#include "board/layout.h"

/* The texts are the layout's. x and y are as KiCad shows them, in m. */
typedef struct board_place {
    const char *net, *layer; /* NULL if there is no such place */
    double x, y;
} board_place;

typedef struct placed_value {
    double value; /* NAN if there is none */
    board_place place;
} placed_value;

/* The lossless impedance of the traces, as seen over a window that is as long as an edge. */
typedef struct impedance_span {
    placed_value least, most;
} impedance_span;

typedef enum spacing_kind {
    SPACING_IN_LANE,
    SPACING_BETWEEN_LANES,
    SPACING_TO_SIGNALS,
    SPACING_TO_SIGNALS_OUTER /* on outer layers, where no ground lies between */
} spacing_kind;

/* The least gap is fixed + per_width * the width + per_height * the height over the plane. */
typedef struct spacing_rule {
    spacing_kind kind;
    double fixed, per_width, per_height;
} spacing_rule;

board_place layout_place(const board_layout *layout, size_t wire, double position);
board_place layout_place_of_step(const board_layout *layout, const path_step *step,
                                 double complex at);

/* Of the lane's traces from `from` to `to` along its first wire; NAN if it has none there. */
double layout_impedance(const board_layout *layout, size_t lane, mode_kind mode, double from,
                        double to);
impedance_span layout_impedance_span(const board_layout *layout, size_t lane, mode_kind mode);
/* Of the differential mode along the lane's traces, in s/m. */
double layout_slowness(const board_layout *layout, size_t lane);
double layout_wire_slowness(const board_layout *layout, size_t wire);
/* In s: of the traces and vias, without the parts. */
double layout_wire_delay(const board_layout *layout, size_t wire);
/* The barrel that the wire's signal passes, in m. */
double layout_via_height(const board_layout *layout, size_t wire);

/* The gap that fares worst under the rule among those that a wire keeps to for some length, and
 * what the rule asks there. */
placed_value layout_worst_spacing(const board_layout *layout, spacing_rule rule, double *least);

/* Where the lane's wires gain the most on one another; on the wire that falls short. */
board_place layout_skew_place(const board_layout *layout, size_t lane);
/* Where two lanes are most strongly coupled. */
board_place layout_crosstalk_place(const board_layout *layout);
/* Of the part with a model, or else the via, pad or stub that reflects the most. */
board_place layout_discontinuity_place(const board_layout *layout);

#endif
