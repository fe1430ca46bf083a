/* What signal integrity needs of a .kicad_pcb file, from KiCad 5 to 10.
 * Lengths are in m, and a place is x + jy with y pointing down, as in KiCad. Copper layers are
 * counted from 0 at the top, and nets from 1: net 0 is no net. */
#ifndef BOARD_KICAD_PCB_H
#define BOARD_KICAD_PCB_H

#include <complex.h>
#include <stdint.h>

#include "base/io/checksum.h"
#include "base/notes.h"
#include "board/list.h"

enum {
    PCB_MOST_LAYERS = 32,
    PCB_MOST_ITEMS = 4000000, /* of each kind; the corners of all zones are one kind */
    PCB_NEWEST_VERSION = 20260206
};

#define PCB_MOST_BYTES (1ULL << 30)
#define PCB_MOST_LENGTH 10.0 /* of any coordinate or size */

/* A bit for each copper layer. */
typedef uint32_t layer_set;

static inline bool layer_set_has(layer_set layers, size_t layer)
{
    return layers >> layer & 1;
}

/* An arc comes as several of these, each with its share of the arc's length. */
typedef struct pcb_track {
    double complex start, end;
    double length, width;
    size_t layer, net;
} pcb_track;

typedef struct pcb_via {
    double complex at;
    double size, drill;
    size_t top, bottom; /* the barrel's ends */
    size_t net;
    layer_set drilled_out; /* by back-drilling, from either face */
} pcb_via;

typedef struct pcb_pad {
    const char *number;
    const char *function; /* the pin's name in the schematic, or "" */
    size_t footprint, net;
    double complex at;
    double complex axis;      /* the direction of the pad's own x */
    double complex low, high; /* the corners of its box along those axes, from `at` */
    double corner_radius;
    double drill; /* 0 for a surface pad */
    double die_length;
    layer_set layers;
} pcb_pad;

typedef struct pcb_footprint {
    const char *reference, *value, *library_name;
    size_t layer;
    size_t first_pad, pad_count;
    bool not_fitted;
} pcb_footprint;

/* One polygon of a zone's copper. Its holes are joined to its rim by slits. */
typedef struct pcb_fill {
    size_t layer, net;
    size_t first_corner, corner_count;
    double complex low, high; /* its bounding box */
    double reach;             /* how far the copper goes beyond the polygon, in old files */
    double hatch_gap;         /* 0 if solid */
    bool outline_only;        /* the zone was never filled, and this is what was drawn */
} pcb_fill;

typedef struct pcb_edge {
    double complex start, end;
} pcb_edge;

typedef enum pcb_ply_kind {
    PLY_COPPER,
    PLY_DIELECTRIC,
    PLY_MASK
} pcb_ply_kind;

/* What the file leaves out is NAN. */
typedef struct pcb_ply {
    pcb_ply_kind kind;
    double thickness, dk, df;
    bool is_core;
} pcb_ply;

typedef struct pcb {
    const char *path;
    checksum sum;
    double version, thickness;
    const char *layer_names[PCB_MOST_LAYERS];
    size_t layer_count;
    LIST_OF(pcb_ply) plies; /* from the top; none if the file has no stack-up */
    LIST_OF(const char *) nets;
    LIST_OF(pcb_track) tracks;
    LIST_OF(pcb_via) vias;
    LIST_OF(pcb_footprint) footprints;
    LIST_OF(pcb_pad) pads;
    LIST_OF(pcb_fill) fills;
    LIST_OF(double complex) corners;
    LIST_OF(pcb_edge) outline;
    notes warnings;
    arena memory;
} pcb;

/* How far `place` is outside the pad's copper; negative within it. */
double pad_distance(const pcb_pad *pad, double complex place);
bool fill_contains(const pcb *board, const pcb_fill *fill, double complex place);
/* The name without its sheet: "CSI0_D0_P" for "/Camera/CSI0_D0_P". */
const char *net_short_name(const pcb *board, size_t net);
/* With or without its sheet, in any letter case. */
bool net_is_called(const pcb *board, size_t net, const char *typed);

/* By its name: .kicad_pcb, or that with .gz. */
bool pcb_path_is_board(const char *path);

/* Both leave `board` fit for pcb_free(), whatever they return. */
lc_status pcb_read(const char *path, pcb *board, lc_error *error);
lc_status pcb_read_bytes(const char *name, const void *bytes, size_t count, pcb *board,
                         lc_error *error);
void pcb_free(pcb *board);

#endif
