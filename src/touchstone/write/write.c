#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "base/buffer.h"
#include "base/memory.h"
#include "base/os/process.h"
#include "base/text/quantity.h"
#include "network/unknown.h"
#include "touchstone/comments/gap_notes.h"
#include "touchstone/syntax/file_name.h"
#include "touchstone/syntax/header.h"
#include "touchstone/write/digits.h"
#include "touchstone/write/sink.h"

enum {
    PAIRS_A_LINE = 4, /* the most that version 1 allows */
    REFERENCES_A_LINE = 8,
    BLOCK_BYTES = 1 << 16,
    TERM_ROOM = 4 * DIGITS_ROOM /* a frequency, a pair, and the spaces about them */
};

/* Stands for zero, as many readers refuse -inf. */
static const double LOWEST_DECIBELS = -999;

typedef struct file_style {
    bool version_two;
    lc_touchstone_format format;
} file_style;

static bool has_one_reference(const lc_network *network)
{
    for (size_t port = 1; port < network->ports; port++) {
        if (network->reference[port] != network->reference[0]) {
            return false;
        }
    }
    return true;
}

static void add_port_names(buffer *out, const lc_network *network)
{
    for (size_t port = 0; network->port_names && port < network->ports; port++) {
        const char *name = network->port_names[port];
        if (name) { /* whatever follows a line end would be read as data */
            buffer_format(out, "! Port[%zu] = %.*s\n", port + 1, (int)strcspn(name, "\r\n"), name);
        }
    }
}

static void add_keywords(buffer *out, const lc_network *network)
{
    buffer_format(out, "[Number of Ports] %zu\n", network->ports);
    if (network->ports == 2) {
        buffer_add(out, "[Two-Port Data Order] 21_12\n");
    }
    buffer_format(out, "[Number of Frequencies] %zu\n[Reference]", network->points);
    for (size_t port = 0; port < network->ports; port++) {
        buffer_add(out, port > 0 && port % REFERENCES_A_LINE == 0 ? "\n" : " ");
        buffer_add(out, number_format(network->reference[port], 0).text);
    }
    buffer_add(out, "\n[Network Data]\n");
}

static lc_status write_header(text_sink *sink, const lc_network *network, file_style style,
                              lc_error *error)
{
    buffer out = {0};
    buffer_format(&out, "! Written by lanecheck %s\n", lc_version());
    gap_notes_write(network, &out);
    add_port_names(&out, network);
    buffer_format(&out, "%s# Hz S %s R %s\n", style.version_two ? "[Version] 2.0\n" : "",
                  FORMAT_NAMES[style.format], number_format(network->reference[0], 0).text);
    if (style.version_two) {
        add_keywords(&out, network);
    }
    char *text = NULL;
    TRY(buffer_finish(&out, &text, error));
    const lc_status status = sink_write(sink, text, strlen(text), error);
    free(text);
    return status;
}

static char *put_pair(char *text, double complex value, lc_touchstone_format format)
{
    *text++ = ' ';
    if (format == LC_TOUCHSTONE_RI) {
        text = digits_exact(text, creal(value));
        *text++ = ' ';
        return digits_exact(text, cimag(value));
    }
    const double size = cabs(value);
    text = digits_rounded(
        text, format == LC_TOUCHSTONE_MA ? size : fmax(20 * log10(size), LOWEST_DECIBELS));
    *text++ = ' ';
    return digits_rounded(text, size > 0 ? carg(value) * (180 / PI) : 0);
}

/* A 2-port goes by columns, and on one line. */
static char *put_term(char *text, const lc_network *network, size_t point, size_t row,
                      size_t column, lc_touchstone_format format)
{
    const size_t ports = network->ports;
    if (row == 0 && column == 0) {
        text = digits_exact(text, network->frequency[point]);
    }
    text = put_pair(text,
                    ports == 2 ? network_at(network, point, column, row)
                               : network_at(network, point, row, column),
                    format);
    if (ports == 2 ? row == 1 && column == 1
                   : column + 1 == ports || (column + 1) % PAIRS_A_LINE == 0) {
        *text++ = '\n';
    }
    return text;
}

static lc_status write_points(text_sink *sink, const lc_network *network, file_style style,
                              char *block, lc_error *error)
{
    char *end = block;
    for (size_t point = 0; point < network->points; point++) {
        if (os_interrupted()) {
            return error_set(error, LC_ERROR_INTERRUPTED, "stopped, so the file was not written");
        }
        for (size_t row = 0; row < network->ports; row++) {
            for (size_t column = 0; column < network->ports; column++) {
                end = put_term(end, network, point, row, column, style.format);
            }
            if (end - block > BLOCK_BYTES) {
                TRY(sink_write(sink, block, (size_t)(end - block), error));
                end = block;
            }
        }
    }
    TRY(sink_write(sink, block, (size_t)(end - block), error));
    return style.version_two ? sink_write(sink, "[End]\n", strlen("[End]\n"), error) : LC_OK;
}

static lc_status write_text(text_sink *sink, const lc_network *network, file_style style,
                            lc_error *error)
{
    TRY(write_header(sink, network, style, error));
    char *block = memory_array(BLOCK_BYTES + network->ports * TERM_ROOM, 1, error);
    if (!block) {
        return LC_ERROR_MEMORY;
    }
    const lc_status status = write_points(sink, network, style, block, error);
    free(block);
    return status;
}

/* Version 1.1 has a reference for each port, but most readers would take the first for all. */
static lc_status write_renormalised(text_sink *sink, const lc_network *network, file_style style,
                                    lc_error *error)
{
    lc_network *copy = NULL;
    TRY(network_copy(network, &copy, error));
    network_copy_annotations(network, copy);
    lc_status status = arena_status(&copy->memory, error);
    status = status == LC_OK ? lc_network_renormalise(copy, REFERENCE_OHM, error) : status;
    if (status == LC_OK) {
        status = write_text(sink, copy, style, error);
    }
    lc_network_free(copy);
    return status;
}

static lc_status check_finite(const lc_network *network, const char *path, lc_error *error)
{
    const size_t terms = network->ports * network->ports;
    for (size_t i = 0; i < network->points * terms; i++) {
        if (!isfinite(fabs(creal(network->s[i])) + fabs(cimag(network->s[i])))) {
            return error_at(
                error, LC_ERROR_DATA, path, 0,
                "not written, as the network is not finite at %s; check its inputs there",
                quantity_show_hz(network->frequency[i / terms]).text);
        }
    }
    return LC_OK;
}

static lc_status check_name(const char *path, file_ending ending, size_t ports,
                            lc_touchstone_version version, lc_error *error)
{
    if (ending.ports > 0 && (ending.ports != ports || !ending.scattering)) {
        return error_at(error, LC_ERROR_USAGE, path, 0,
                        "readers would be misled by this name, as the file holds the S-parameters "
                        "of %zu ports; end it in .s%zup or .ts",
                        ports, ports);
    }
    if (ending.version_two && version == LC_TOUCHSTONE_1) {
        return error_at(error, LC_ERROR_USAGE, path, 0,
                        "version 1 needs its number of ports in the name; end it in .s%zup, or "
                        "write version 2",
                        ports);
    }
    return LC_OK;
}

lc_status lc_network_write(const lc_network *network, const char *path,
                           lc_touchstone_version version, lc_touchstone_format format,
                           lc_error *error)
{
    REQUIRE(network);
    REQUIRE(path);
    if ((unsigned)version > LC_TOUCHSTONE_2 || (unsigned)format > LC_TOUCHSTONE_DB) {
        return error_set(error, LC_ERROR_USAGE,
                         "the Touchstone version is 1 or 2, and the format RI, MA or DB");
    }
    const file_ending ending = file_name_read(path);
    TRY(check_name(path, ending, network->ports, version, error));
    TRY(check_finite(network, path, error));
    const bool uniform = has_one_reference(network);
    const file_style style = {version == LC_TOUCHSTONE_AUTO ? ending.version_two || !uniform
                                                            : version == LC_TOUCHSTONE_2,
                              format};
    text_sink *sink = NULL;
    TRY(sink_open(path, ending.gzip, &network->sources, &sink, error));
    const lc_status status = uniform || style.version_two
                                 ? write_text(sink, network, style, error)
                                 : write_renormalised(sink, network, style, error);
    return sink_close(sink, status, error);
}
