/* The order of mixed-mode ports, as [Mixed-Mode Order] and comments write it. */
#ifndef TOUCHSTONE_SYNTAX_MODE_ORDER_H
#define TOUCHSTONE_SYNTAX_MODE_ORDER_H

#include "network/convert.h"
#include "touchstone/syntax/span.h"

/* Takes a D or a C off the front of `rest`. */
bool mode_take_letter(span *rest, mode_kind *kind);

/* Whether every port is in one single-ended mode, or in both modes of one pair. */
bool modes_cover_ports(const modal_port *order, size_t ports);

#endif
