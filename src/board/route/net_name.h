/* What the names of nets tell: which are a pair or trio, which lane, and which interface. */
#ifndef BOARD_ROUTE_NET_NAME_H
#define BOARD_ROUTE_NET_NAME_H

#include "board/kicad/pcb.h"

enum {
    MOST_LANE_WIRES = 3
};

typedef enum interface_kind {
    INTERFACE_OTHER, /* HDMI, USB, PCIe and the like */
    INTERFACE_UNKNOWN,
    INTERFACE_MIPI
} interface_kind;

typedef struct lane_name {
    const char *stem;  /* "CSI0" for /Camera/CSI0_D1_P */
    const char *sheet; /* "/Camera/" */
    bool is_clock, is_data;
    int number; /* of the lane or clock; -1 if it has none */
    interface_kind interface;
} lane_name;

/* P then N, or A, B and C. */
typedef struct named_lane {
    size_t nets[MOST_LANE_WIRES], wire_count;
    lane_name name;
} named_lane;

typedef LIST_OF(named_lane) named_lanes;

/* Every pair and trio. */
named_lanes net_names_find_lanes(arena *memory, const pcb *board);

/* Of a net, a pin or a part. The last level of a path counts before its sheets. */
interface_kind name_interface(const char *name);
/* Ground or a power rail. */
bool net_name_is_supply(const char *name);
/* One that the schematic's editor made up, such as Net-(FL1-Pad2). */
bool net_name_is_automatic(const char *name);

/* As strcmp(), with runs of digits in the order of their values. */
int names_compare(const char *first, const char *second);

#endif
