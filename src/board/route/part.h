/* What a part is to a link, by its reference and value. */
#ifndef BOARD_ROUTE_PART_H
#define BOARD_ROUTE_PART_H

#include "board/kicad/pcb.h"

/* The last three can end a wire, and the later is the likelier end. */
typedef enum part_kind {
    PART_TEST_POINT,
    PART_RESISTOR, /* a jumper or net tie too */
    PART_CAPACITOR,
    PART_PASSIVE,  /* a filter, choke, ferrite or ESD diode */
    PART_SMALL_IC, /* which may be one of those */
    PART_CONNECTOR,
    PART_IC
} part_kind;

part_kind part_kind_of(const pcb_footprint *part);

/* Ohms of a resistor or farads of a capacitor, from "0R", "4R7", "R_100R_0402" or "100nF 16V".
 * NAN for other parts, and if the value does not say. */
double part_value(const pcb_footprint *part);

/* The footprint with that reference, or NO_INDEX. */
size_t part_find(const pcb *board, const char *reference);

#endif
