#include "touchstone/syntax/mode_order.h"

#include "base/bounds.h"

bool mode_take_letter(span *rest, mode_kind *kind)
{
    *kind = span_take(rest, "D")   ? MODE_DIFFERENTIAL
            : span_take(rest, "C") ? MODE_COMMON
                                   : MODE_SINGLE;
    return *kind != MODE_SINGLE;
}

bool modes_cover_ports(const modal_port *order, size_t ports)
{
    size_t partner[2][MAX_PORTS] = {{0}}; /* from 1; in a differential mode, and in a common one */
    for (size_t i = 0; i < ports; i++) {
        const bool single = order[i].kind == MODE_SINGLE;
        const size_t first = order[i].positive, second = single ? first : order[i].negative;
        size_t *taken = partner[order[i].kind == MODE_COMMON];
        if (first >= ports || second >= ports || (first == second) != single || taken[first] ||
            taken[second]) {
            return false;
        }
        taken[first] = second + 1;
        taken[second] = first + 1;
    }
    for (size_t port = 0; port < ports; port++) {
        const size_t in_common = partner[0][port] == port + 1 ? 0 : partner[0][port];
        if (partner[0][port] == 0 || partner[1][port] != in_common) {
            return false;
        }
    }
    return true;
}
