#include "touchstone/modes.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "touchstone/syntax/mode_order.h"

enum {
    MOST_SHOWN = 8
};

static modal_port on_ports(numbered_mode mode)
{
    return (modal_port){mode.kind, 2 * mode.pair - 2, 2 * mode.pair - 1};
}

static bool order_from_list(const mode_list *list, size_t ports, modal_port *order)
{
    for (size_t i = 0; i < ports && i < list->count; i++) {
        order[i] = on_ports(list->items[i]);
    }
    return list->count >= ports && modes_cover_ports(order, ports);
}

/* The first terms of a heading run along the first row, or down the first column of a 2-port. */
static bool order_from_heading(const mode_hints *hints, size_t ports, modal_port *order)
{
    return order_from_list(ports == 2 ? &hints->rows : &hints->columns, ports, order);
}

static bool order_from_names(const lc_network *network, modal_port *order)
{
    for (size_t port = 0; port < network->ports; port++) {
        const char *name = network->port_names ? network->port_names[port] : NULL;
        numbered_mode mode;
        if (!name || !mode_read(span_of(name), &mode)) {
            return false;
        }
        order[port] = on_ports(mode);
    }
    return modes_cover_ports(order, network->ports);
}

static void usual_order(size_t ports, modal_port *order)
{
    for (size_t pair = 1; pair <= ports / 2; pair++) {
        order[pair - 1] = on_ports((numbered_mode){MODE_DIFFERENTIAL, pair});
        order[ports / 2 + pair - 1] = on_ports((numbered_mode){MODE_COMMON, pair});
    }
}

/* Terms that start with SDD11 and name no more pairs than the ports could make. */
static bool terms_fit(const mode_hints *hints, size_t ports)
{
    const numbered_mode first = {MODE_DIFFERENTIAL, 1};
    for (size_t i = 0; i < hints->columns.count; i++) {
        if (hints->columns.items[i].pair > ports / 2 || hints->rows.items[i].pair > ports / 2) {
            return false;
        }
    }
    return hints->columns.count > 0 && same_mode(hints->rows.items[0], first) &&
           same_mode(hints->columns.items[0], first);
}

/* What the file's comments amount to. */
typedef struct mode_evidence {
    bool declared;
    const char *doubt; /* why the user must say; NULL if there is no doubt */
    size_t line;
    bool has_order; /* the comments name every mode */
} mode_evidence;

/* Fills in the order that the data has if it is mixed mode. */
static mode_evidence weigh_hints(const mode_hints *hints, const lc_network *network,
                                 modal_port *order)
{
    const size_t ports = network->ports;
    if (hints->listed.count == ports && order_from_list(&hints->listed, ports, order)) {
        return (mode_evidence){.declared = true, .line = hints->listed.line, .has_order = true};
    }
    if (order_from_heading(hints, ports, order)) {
        return (mode_evidence){.declared = true, .line = hints->columns.line, .has_order = true};
    }
    if (order_from_names(network, order)) {
        return (mode_evidence){hints->label_line > 0, "the port names suggest", hints->label_line,
                               hints->label_line > 0};
    }
    usual_order(ports, order);
    if (ports == 2) { /* far likelier the differential mode of a pair than both modes of one end */
        return (mode_evidence){0};
    }
    const bool fitting = terms_fit(hints, ports);
    if (fitting && hints->columns.count >= ports * ports) {
        return (mode_evidence){false, "these headings, in an order that no matrix has, suggest",
                               hints->columns.line, false};
    }
    if (hints->label_line > 0 || fitting) {
        return (mode_evidence){.declared = true,
                               .line = fitting ? hints->columns.line : hints->label_line};
    }
    const bool doubtful = hints->prose_line > 0 && ports % 2 == 0;
    return (mode_evidence){false, doubtful ? "this comment speaks of" : NULL, hints->prose_line,
                           false};
}

static lc_status report_order(const modal_port *order, size_t ports, size_t line,
                              const file_place *place)
{
    buffer shown = {0};
    for (size_t i = 0; i < ports && i < MOST_SHOWN; i++) {
        buffer_format(&shown, " %c%zu", order[i].kind == MODE_COMMON ? 'C' : 'D',
                      order[i].positive / 2 + 1);
    }
    place_warn(place, line,
               "because of this comment, the data is read as mixed mode in the order%s%s, with "
               "ports 1 and 2 as the first pair; add as=wire if it is single-ended",
               buffer_text(&shown), ports > MOST_SHOWN ? " ..." : "");
    const bool failed = shown.failed;
    buffer_free(&shown);
    return failed ? error_no_memory(place->error) : LC_OK;
}

static lc_status decide(const mode_hints *hints, const touchstone_options *options,
                        bool version_two, const lc_network *network, const file_place *place,
                        modal_port *order, bool *mixed)
{
    const size_t ports = network->ports;
    const mode_evidence found = weigh_hints(hints, network, order);
    /* Version 2 has a keyword for mixed mode, so only a whole list of the modes overrules it. */
    if (version_two && !options->mixed_mode && !found.has_order) {
        if (found.declared ||
            (found.doubt && (found.line == 0 || found.line != hints->prose_line))) {
            place_warn(
                place, found.line,
                "the comments suggest mixed mode, but with no [Mixed-Mode Order] the data is "
                "read as single-ended; add as=mixed-mode if it is not, or as=wire if it is");
        }
        return LC_OK;
    }
    *mixed = options->mixed_mode || found.declared;
    if (*mixed && ports % 2 != 0) {
        return refuse_line(place, found.line,
                           "mixed-mode data with no [Mixed-Mode Order] needs an even number of "
                           "ports, not %zu; add that keyword, or as=wire if it is single-ended",
                           ports);
    }
    if (*mixed) {
        return options->mixed_mode ? LC_OK : report_order(order, ports, found.line, place);
    }
    if (found.doubt) {
        return refuse_line(
            place, found.line,
            "%s mixed-mode data, which its numbers cannot confirm; add :as=mixed-mode "
            "after the file's name if it is, or :as=wire if it is single-ended",
            found.doubt);
    }
    if (hints->mention_line > 0 && ports > 2) {
        place_warn(place, hints->mention_line,
                   "this comment names a mixed-mode term, but the data is read as single-ended; "
                   "add as=mixed-mode or as=differential if it is not, or as=wire if it is");
    }
    return LC_OK;
}

lc_status modes_decide(const mode_hints *hints, const touchstone_options *options, bool version_two,
                       const lc_network *network, const file_place *place, modal_port **order)
{
    *order = NULL;
    if (options->single_ended) {
        return LC_OK;
    }
    modal_port *found = memory_array(network->ports, sizeof *found, place->error);
    if (!found) {
        return LC_ERROR_MEMORY;
    }
    bool mixed = false;
    const lc_status status = decide(hints, options, version_two, network, place, found, &mixed);
    if (status == LC_OK && mixed) {
        *order = found;
    } else {
        free(found);
    }
    return status;
}
