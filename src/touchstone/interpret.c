#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "network/unknown.h"
#include "touchstone/polar.h"
#include "touchstone/reader.h"

enum {
    SHARED_TERMS = 1 << 15 /* converted by a thread at a time */
};

/* Past any amplifier's gain, and short of the 9.9e37 that instruments write for an overload. */
static const double LARGEST_S = 1e9;
/* Products of such impedances and admittances stay finite. */
static const double LARGEST_OTHER = 1e100;
/* Decibels and real parts are negative half the time or more; a magnitude, only by accident. */
static const double MOST_NEGATIVE_SHARE = 0.2;

static lc_status convert_pairs(const lc_network *network, const option_line *options,
                               const file_place *place)
{
    const size_t terms = network->points * network->ports * network->ports;
    const double largest = options->kind == PARAMETER_S ? LARGEST_S : LARGEST_OTHER;
    size_t negative = 0, wild = 0;
#pragma omp parallel for reduction(+ : negative, wild) num_threads(terms > SHARED_TERMS ? lines_thread_count() : 1)
    for (size_t done = 0; done < terms; done += SHARED_TERMS) {
        const size_t count = terms - done < SHARED_TERMS ? terms - done : SHARED_TERMS;
        const polar_census census =
            polar_convert(network->s + done, count, options->format, largest);
        negative += census.negative;
        wild += census.wild;
    }
    if (wild > 0) {
        return refuse_line(
            place, options->line,
            "%zu of the values are too large to be %s-parameters in %s format; check "
            "this option line, and look in the data for overloads such as 9.9e37",
            wild, PARAMETER_NAMES[options->kind], FORMAT_NAMES[options->format]);
    }
    if ((double)negative > MOST_NEGATIVE_SHARE * (double)terms) {
        return refuse_line(place, options->line,
                           "the format is MA, but %zu of the %zu magnitudes are negative; if the "
                           "data is in DB or RI, say so on this option line",
                           negative, terms);
    }
    if (negative > 0) {
        place_warn(place, options->line,
                   "the format is MA, but %zu of the magnitudes are negative; they are taken as "
                   "half a turn more of phase",
                   negative);
    }
    return LC_OK;
}

static const number_list *stated_references(const file_header *header)
{
    return header->references.count > 0 ? &header->references : &header->options.references;
}

static lc_status set_references(const lc_network *network, const file_header *header, double given,
                                const file_place *place)
{
    const number_list *stated = stated_references(header);
    if (stated->count > 1 && stated->count != network->ports) {
        return refuse_line(place, header->options.line,
                           "R has %zu values for %zu ports; give one for all, or one for each",
                           stated->count, network->ports);
    }
    for (size_t port = 0; port < network->ports; port++) {
        network->reference[port] = given > 0           ? given
                                   : stated->count > 0 ? stated->items[port % stated->count]
                                                       : REFERENCE_OHM;
    }
    return LC_OK;
}

static lc_status located(lc_status status, const file_place *place, size_t line)
{
    return error_located(status, place->error, place->name, line);
}

static lc_status apply_port_impedances(touchstone_reader *reader, const touchstone_options *options)
{
    port_impedances *found = &reader->impedances;
    lc_network *network = reader->store.network;
    const file_place *place = &reader->place;
    const option_line *stated = &reader->header.options;
    const size_t line = found->first_line > 0 ? found->first_line : found->leading_line;
    const bool needed = options->reference_from_comments || stated->empty_reference;
    const bool has_reference = stated_references(&reader->header)->count > 0;
    if (options->reference > 0 || stated->kind != PARAMETER_S) {
        return LC_OK;
    }
    if (line == 0 && needed) {
        return refuse_line(place, stated->line,
                           "there are no Port Impedance comments to take the reference from; give "
                           "it on this option line, as R 50, or as reference=50ohm");
    }
    if (line == 0 && found->raw_line > 0 && !has_reference) {
        place_warn(place, found->raw_line,
                   "the data is not renormalised, and no Port Impedance comments give its "
                   "reference; 50 ohm is assumed, which reference= overrides");
    }
    if (line > 0 && (needed || !has_reference)) {
        TRY(port_impedances_complete(found, network, place));
        found->applied = true;
        return located(network_renormalise_from(network,
                                                (const double complex *)found->values.items,
                                                found->waves, place->error),
                       place, line);
    }
    if (line > 0 && port_impedances_disagree(found, network)) {
        place_warn(place, line,
                   "the Port Impedance comments disagree with the stated reference, which is used; "
                   "add reference=comments if the data was not renormalised");
    }
    return LC_OK;
}

/* With no [Mixed-Mode Order], one reference for all is taken to be the wires'. References that
 * differ, or that came from a solver, are those of the modes themselves. */
static lc_status refer_modes_to_wires(lc_network *network, const modal_port *order,
                                      bool from_solver, lc_error *error)
{
    static const double SHARE[] = {[MODE_SINGLE] = 1, [MODE_DIFFERENTIAL] = 2, [MODE_COMMON] = 0.5};
    bool uniform = !from_solver;
    for (size_t port = 1; port < network->ports; port++) {
        uniform = uniform && network->reference[port] == network->reference[0];
    }
    if (uniform) {
        return LC_OK;
    }
    double *modal = memory_array(network->ports, sizeof *modal, error);
    if (!modal) {
        return LC_ERROR_MEMORY;
    }
    for (size_t port = 0; port < network->ports; port++) {
        modal[port] = REFERENCE_OHM * SHARE[order[port].kind];
    }
    const lc_status status = network_renormalise(network, modal, error);
    free(modal);
    for (size_t port = 0; port < network->ports; port++) {
        network->reference[port] = REFERENCE_OHM;
    }
    return status;
}

/* Version 1 divides each port's voltage by the root of its reference, and multiplies its current by
 * it. That is the same network at references of 1 ohm, with the same S. */
static lc_status from_normalised(lc_network *network, parameter_kind kind, lc_error *error)
{
    double *stated = network->reference;
    double *ones = memory_array(network->ports, sizeof *ones, error);
    if (!ones) {
        return LC_ERROR_MEMORY;
    }
    for (size_t port = 0; port < network->ports; port++) {
        ones[port] = 1;
    }
    network->reference = ones;
    const lc_status status = network_from_parameters(network, kind, error);
    network->reference = stated;
    free(ones);
    return status;
}

static lc_status to_single_ended_s(lc_network *network, const file_header *header,
                                   const modal_port *order, const file_place *place)
{
    const parameter_kind kind = header->options.kind;
    const size_t line = header->options.line;
    if ((kind == PARAMETER_G || kind == PARAMETER_H) && (network->ports != 2 || order)) {
        return refuse_line(place, line,
                           "%s-parameters describe single-ended 2-ports only; correct this option "
                           "line, or export S-parameters",
                           PARAMETER_NAMES[kind]);
    }
    if (order && kind != PARAMETER_S && !header->version) {
        return refuse_line(place, line,
                           "version 1 does not say how mixed-mode %s-parameters are normalised; "
                           "export S-parameters, or version 2",
                           PARAMETER_NAMES[kind]);
    }
    if (order) {
        TRY(located(network_from_modes(network, order, kind, place->error), place, 0));
    }
    if (kind == PARAMETER_S) {
        return LC_OK;
    }
    return located(header->version ? network_from_parameters(network, kind, place->error)
                                   : from_normalised(network, kind, place->error),
                   place, 0);
}

/* For data that only comments, or the user, say is mixed mode. */
static lc_status from_unstated_modes(touchstone_reader *reader, const modal_port *order,
                                     bool from_solver)
{
    lc_network *network = reader->store.network;
    network->port_names = NULL; /* they are the modes' */
    network->native_ohm = 0;
    network->thrus = THRU_UNSTATED;
    if (reader->header.options.kind == PARAMETER_S) {
        TRY(located(refer_modes_to_wires(network, order, from_solver, reader->place.error),
                    &reader->place, 0));
    }
    return to_single_ended_s(network, &reader->header, order, &reader->place);
}

static lc_status adopt(lc_network *network, const char *name, const touchstone_options *options,
                       lc_error *error)
{
    touchstone_reader reader = {
        .place = {.name = name, .warnings = &network->warnings, .error = error},
        .header.options = {.kind = PARAMETER_S, .format = LC_TOUCHSTONE_RI},
        .store.network = network};
    for (size_t i = 0; i < network->points * network->ports * network->ports; i++) {
        if (complex_power(network->s[i]) > LARGEST_S * LARGEST_S) {
            return refuse_line(&reader.place, 0,
                               "some values are too large to be S-parameters; look in the data for "
                               "overloads such as 9.9e37");
        }
    }
    if (options->reference > 0 && network->native_ohm > 0) {
        return refuse_line(&reader.place, 0,
                           "its complex or varying references have already been applied; leave out "
                           "reference=, and make the network with the true ones");
    }
    for (size_t port = 0; options->reference > 0 && port < network->ports; port++) {
        network->reference[port] = options->reference;
    }
    if (options->reference_from_comments) {
        return refuse_line(&reader.place, 0,
                           "a network in memory has no comments; leave out reference=comments");
    }
    network_find_unmeasured(network);
    modal_port *order = NULL;
    if (options->mixed_mode) {
        TRY(modes_decide(&reader.hints, options, false, network, &reader.place, &order));
    }
    const lc_status status = order ? from_unstated_modes(&reader, order, false) : LC_OK;
    free(order);
    TRY(status);
    TRY(arena_status(&network->memory, error));
    return notes_status(&network->warnings, error);
}

lc_status touchstone_adopt(const lc_network *original, const char *name,
                           const touchstone_options *options, lc_network **network,
                           touchstone_facts *facts, lc_error *error)
{
    lc_network *made = NULL;
    TRY(network_copy(original, &made, error));
    network_copy_annotations(original, made);
    const lc_status status = adopt(made, name, options, error);
    if (status != LC_OK) {
        lc_network_free(made);
        return status;
    }
    *facts = (touchstone_facts){.mixed_mode = options->mixed_mode};
    *network = made;
    return LC_OK;
}

lc_status reader_interpret(touchstone_reader *reader, const touchstone_options *options,
                           bool *mixed_mode)
{
    lc_network *network = reader->store.network;
    const file_header *header = &reader->header;
    const file_place *place = &reader->place;
    TRY(convert_pairs(network, &header->options, place));
    TRY(set_references(network, header, options->reference, place));
    TRY(port_names_give(&reader->names, network, place->error));
    TRY(gap_notes_give(&reader->gaps, network, place));
    if (header->options.kind == PARAMETER_S) {
        network_find_unmeasured(network);
    }
    TRY(apply_port_impedances(reader, options));
    modal_port *unstated = NULL;
    if (!header->modes && (network->thrus == THRU_UNSTATED || options->mixed_mode)) {
        TRY(modes_decide(&reader->hints, options, header->version != NULL, network, place,
                         &unstated));
    }
    *mixed_mode = header->modes || unstated;
    if (header->modes && reader->impedances.applied) {
        TRY(located(refer_modes_to_wires(network, header->modes, true, place->error), place, 0));
    }
    if (!unstated) {
        return to_single_ended_s(network, header, header->modes, place);
    }
    const lc_status status = from_unstated_modes(reader, unstated, reader->impedances.applied);
    free(unstated);
    return status;
}
