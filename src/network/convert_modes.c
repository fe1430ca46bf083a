/* Mixed-mode matrices back to single-ended, as Touchstone 2 defines them. */
#include <math.h>
#include <string.h>

#include "network/mixed_mode.h"
#include "network/unknown.h"

/* With T made of these rows, the single-ended matrix is T' P T. T turns single-ended waves (for S),
 * voltages (Y) or currents (Z) into the modes'. */
static mode_vector transform_row(modal_port mode, parameter_kind kind)
{
    if (mode.kind == MODE_SINGLE) {
        return (mode_vector){1, {mode.positive}, {1}};
    }
    const bool differential = mode.kind == MODE_DIFFERENTIAL;
    const bool whole = differential == (kind == PARAMETER_Y);
    const double weight = kind == PARAMETER_S ? sqrt(0.5) : whole ? 1 : 0.5;
    return (mode_vector){
        2, {mode.positive, mode.negative}, {weight, differential ? -weight : weight}};
}

static bool has_port(modal_port mode, size_t port)
{
    return mode.positive == port || (mode.kind != MODE_SINGLE && mode.negative == port);
}

static bool fit_together(modal_port one, modal_port other)
{
    const bool first = has_port(one, other.positive);
    const bool second = other.kind != MODE_SINGLE && has_port(one, other.negative);
    return (!first && !second) || (first && second && one.kind != other.kind);
}

static lc_status check_order(const lc_network *network, const modal_port *order,
                             parameter_kind kind, lc_error *error)
{
    for (size_t row = 0; row < network->ports; row++) {
        const modal_port mode = order[row];
        const bool paired = mode.kind != MODE_SINGLE;
        bool fits = mode.positive < network->ports &&
                    (!paired || (mode.negative < network->ports && mode.negative != mode.positive));
        size_t partners = 0;
        for (size_t other = 0; fits && other < network->ports; other++) {
            fits = other == row || fit_together(mode, order[other]);
            partners += other != row && has_port(order[other], mode.positive);
        }
        if (!fits || partners != (paired ? 1 : 0)) {
            return error_set(error, LC_ERROR_FORMAT,
                             "entry %zu of the mixed-mode order does not fit: each port must be "
                             "single, or in one pair that has both a D and a C entry",
                             row + 1);
        }
        if (paired && kind == PARAMETER_S &&
            network->reference[mode.positive] != network->reference[mode.negative]) {
            return error_set(error, LC_ERROR_FORMAT,
                             "ports %zu and %zu are a pair, so they must have the same reference",
                             mode.positive + 1, mode.negative + 1);
        }
    }
    return LC_OK;
}

static void spread(double complex value, const mode_vector *out, const mode_vector *in,
                   double complex *matrix, size_t ports)
{
    for (size_t i = 0; i < out->count; i++) {
        for (size_t j = 0; j < in->count; j++) {
            matrix[out->port[i] * ports + in->port[j]] += out->weight[i] * in->weight[j] * value;
        }
    }
}

/* A single-ended term is unmeasured if any mixed-mode term that it is made of is. */
static void spread_unmeasured(lc_network *network, const mode_vector *rows)
{
    network_fill_by_reciprocity(network);
    const bool *modal = network->gaps.unmeasured;
    network->gaps.unmeasured = NULL;
    for (size_t term = 0; modal && term < network->ports * network->ports; term++) {
        const mode_vector *out = &rows[term / network->ports];
        const mode_vector *in = &rows[term % network->ports];
        for (size_t i = 0; modal[term] && i < out->count * in->count; i++) {
            network_mark_unmeasured(network, out->port[i / in->count], in->port[i % in->count]);
        }
    }
}

lc_status network_from_modes(lc_network *network, const modal_port *order, parameter_kind kind,
                             lc_error *error)
{
    if (kind == PARAMETER_G || kind == PARAMETER_H) {
        return error_set(error, LC_ERROR_FORMAT, "mixed-mode data must be S, Y or Z parameters");
    }
    TRY(check_order(network, order, kind, error));
    const size_t ports = network->ports;
    arena memory = {0};
    mode_vector *rows = arena_array(&memory, ports, sizeof *rows);
    double complex *modal = arena_array(&memory, ports * ports, sizeof *modal);
    if (!rows || !modal) {
        arena_free(&memory);
        return error_no_memory(error);
    }
    for (size_t row = 0; row < ports; row++) {
        rows[row] = transform_row(order[row], kind);
    }
    spread_unmeasured(network, rows);
    for (size_t point = 0; point < network->points; point++) {
        double complex *matrix = network_matrix(network, point);
        memcpy(modal, matrix, ports * ports * sizeof *modal);
        memset(matrix, 0, ports * ports * sizeof *matrix);
        for (size_t row = 0; row < ports; row++) {
            for (size_t column = 0; column < ports; column++) {
                spread(modal[row * ports + column], &rows[row], &rows[column], matrix, ports);
            }
        }
    }
    arena_free(&memory);
    return LC_OK;
}
