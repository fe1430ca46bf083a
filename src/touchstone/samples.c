#include "touchstone/samples.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text/quantity.h"
#include "touchstone/matrices.h"

/* Two readings at one frequency, as where the segments of a sweep meet, may differ by this share of
 * the largest term. */
static const double REMEASURED_TOLERANCE = 0.02;

/* With every digit, so that two close frequencies can be told apart. */
static short_text exact_hz(double hz)
{
    return quantity_serialise(hz, DIMENSION_FREQUENCY);
}

/* 4.35 * 1e9 rounds to just under 4350000000, which would fall short of a band's edge. */
static double in_hertz(double written, double unit)
{
    const double product = written * unit;
    const double round = nearbyint(product * 1e3) / 1e3;
    return unit > 1 && fabs(round - product) <= DBL_EPSILON * product ? round : product;
}

static lc_status follow_pattern(sample_store *store, const data_row *row)
{
    row_pattern *pattern = &store->pattern;
    const size_t point = store->network->points + store->repeats, index = pattern->next++;
    size_t usual = row->count;
    if (point == 0) {
        TRY(numbers_append(&pattern->counts, &(double){(double)row->count}, 1,
                           store->place->error));
        usual += (row->count % 2 == 1) != (index == 0); /* pairs are seldom split */
    } else if (index < pattern->counts.count) {
        usual = (size_t)pattern->counts.items[index];
    }
    if (usual != row->count && (pattern->odd_line == 0 || pattern->odd_point + 1 < point)) {
        pattern->odd_line = row->line;
        pattern->odd_point = point;
        pattern->found = row->count;
        pattern->usual = usual;
    }
    return LC_OK;
}

static bool lately_out_of_step(const sample_store *store)
{
    return store->pattern.odd_line > 0 &&
           store->pattern.odd_point + 1 >= store->network->points + store->repeats;
}

static lc_status refuse_out_of_step(const sample_store *store)
{
    const row_pattern *pattern = &store->pattern;
    return refuse_line(
        store->place, pattern->odd_line,
        "this line has %zu numbers where %zu are expected, so a number or a line was "
        "lost or added here; restore it, or export the file again",
        pattern->found, pattern->usual);
}

static lc_status refuse_overflow(const sample_store *store, const data_row *row)
{
    if (lately_out_of_step(store)) {
        return refuse_out_of_step(store);
    }
    return refuse_line(store->place, row->line,
                       "the frequency on line %zu needs %zu numbers for %zu ports, and they end in "
                       "the middle of this line; look for a lost or added number, and check the "
                       "number of ports",
                       store->first_line, store->wanted, store->network->ports);
}

static lc_status start_point(sample_store *store, const data_row *row, double hz)
{
    lc_network *network = store->network;
    const double previous = network->points > 0 ? network->frequency[network->points - 1] : 0;
    if (!(hz >= previous) || !isfinite(hz)) {
        if (lately_out_of_step(store)) {
            return refuse_out_of_step(store);
        }
        if (network->points == 0 || !isfinite(hz)) {
            return refuse_line(store->place, row->line,
                               "%s is not a frequency; each matrix starts with one, from 0 up",
                               number_format(row->values[0], 0).text);
        }
        return refuse_line(store->place, row->line,
                           "the frequency falls from %s to %s; if two sweeps were pasted together, "
                           "keep one, or else put the frequencies in rising order",
                           exact_hz(previous).text, exact_hz(hz).text);
    }
    if (network->points == store->capacity) {
        TRY(matrices_grow(network, &store->capacity, store->header, store->place));
    }
    network->frequency[network->points] = hz + 0.0; /* never -0 */
    store->within_point = true;
    store->filled = 0;
    store->first_line = row->line;
    return LC_OK;
}

static lc_status drop_repeat(sample_store *store)
{
    const lc_network *network = store->network;
    const double difference =
        matrices_difference(network, network->points - 1, store->header->options.format);
    if (!(difference <= REMEASURED_TOLERANCE)) {
        return refuse_line(store->place, store->first_line,
                           "the frequency %s is repeated with other values; delete the wrong one, "
                           "or export the file with more digits in its frequencies",
                           exact_hz(network->frequency[network->points]).text);
    }
    const size_t index = store->place->warnings->count;
    if (difference > 0) {
        place_warn_once(
            store->place, store->first_line, ODDITY_REMEASURED_POINT,
            "a frequency is repeated with slightly different values; the first is kept");
    } else {
        place_warn_once(store->place, store->first_line, ODDITY_REPEATED_POINT,
                        "a frequency is repeated with the same values; it is kept once");
    }
    if (store->place->warnings->count > index) {
        store->row_warnings[difference > 0] =
            (row_warning){index, network->frequency[network->points]};
    }
    store->repeats++;
    return LC_OK;
}

static lc_status finish_point(sample_store *store)
{
    lc_network *network = store->network;
    const size_t point = network->points;
    matrices_arrange(network, point, store->header);
    store->within_point = false;
    store->pattern.next = 0;
    store->dropped_latest = point > 0 && network->frequency[point] == network->frequency[point - 1];
    if (store->dropped_latest) {
        return drop_repeat(store);
    }
    network->points++;
    return LC_OK;
}

static lc_status check_infinities(const sample_store *store, const double *values, size_t count,
                                  size_t line)
{
    for (size_t i = 0; i < count; i++) {
        const bool decibels =
            store->header->options.format == LC_TOUCHSTONE_DB && (store->filled + i) % 2 == 0;
        if (isinf(values[i]) && !decibels) {
            return refuse_line(store->place, line,
                               "-inf can only be a magnitude in dB; correct it, or export the file "
                               "again");
        }
    }
    place_warn_once(store->place, line, ODDITY_MINUS_INFINITY, "-inf dB is read as zero");
    return LC_OK;
}

static bool starts_noise(const sample_store *store, const data_row *row, double hz)
{
    const lc_network *network = store->network;
    return !store->header->version && network->ports == 2 && row->count == NOISE_NUMBERS &&
           network->points > 0 && hz <= network->frequency[network->points - 1];
}

static inline void fill_matrix(sample_store *store, const data_row *row, size_t skipped)
{
    double *matrix = (double *)network_matrix(store->network, store->network->points);
    memcpy(matrix + store->filled, row->values + skipped, (row->count - skipped) * sizeof *matrix);
    store->filled += row->count - skipped;
    store->last_line = row->line;
}

static lc_status place_row(sample_store *store, const data_row *row)
{
    const size_t skipped = !store->within_point, count = row->count - skipped;
    const double hz = skipped ? in_hertz(row->values[0], store->header->options.unit) : 0;
    if (skipped && (store->noise_points > 0 || starts_noise(store, row, hz))) {
        return samples_add_noise(store, row);
    }
    TRY(follow_pattern(store, row));
    if (skipped) {
        TRY(start_point(store, row, hz));
    }
    if (store->filled + count > store->wanted) {
        return refuse_overflow(store, row);
    }
    if (!row->finite) {
        TRY(check_infinities(store, row->values + skipped, count, row->line));
    }
    fill_matrix(store, row, skipped);
    return store->filled == store->wanted ? finish_point(store) : LC_OK;
}

static lc_status start_network(sample_store *store, size_t ports)
{
    const file_header *header = store->header;
    store->wanted = header->matrix == MATRIX_FULL ? 2 * ports * ports : ports * (ports + 1);
    store->capacity = 1;
    return matrices_start(ports, header, store->place, &store->network);
}

lc_status samples_settle(sample_store *store)
{
    const held_rows *held = &store->held;
    if (held->count == 0) {
        return LC_OK;
    }
    size_t ports = 0;
    TRY(layout_find_ports(held, store->place, &ports));
    TRY(start_network(store, ports));
    const double *values = held->values.items;
    for (size_t i = 0; i < held->count; i++) {
        data_row row = held->rows[i];
        row.values = values;
        values += row.count;
        TRY(place_row(store, &row));
    }
    layout_free(&store->held);
    return LC_OK;
}

/* Most rows of a large file: in the middle of a matrix, and as long as they were in the first. */
static bool is_routine(const sample_store *store, const data_row *row)
{
    const row_pattern *pattern = &store->pattern;
    return store->within_point && row->finite && store->filled + row->count < store->wanted &&
           pattern->next < pattern->counts.count &&
           pattern->counts.items[pattern->next] == (double)row->count;
}

lc_status samples_add(sample_store *store, const data_row *row)
{
    if (is_routine(store, row)) {
        store->pattern.next++;
        fill_matrix(store, row, 0);
        return LC_OK;
    }
    if (!store->network && !store->header->version) {
        TRY(layout_hold(&store->held, row, store->place->error));
        return layout_is_plain(&store->held) ? samples_settle(store) : LC_OK;
    }
    if (!store->network) {
        TRY(start_network(store, store->header->ports));
    }
    return place_row(store, row);
}

lc_status samples_add_noise(sample_store *store, const data_row *row)
{
    if (row->count != NOISE_NUMBERS) {
        return refuse_line(store->place, row->line,
                           "this line has %zu numbers, but it comes among noise data, which has 5 "
                           "on each line; correct it, or delete the noise data",
                           row->count);
    }
    store->noise_points++;
    return LC_OK;
}

static lc_status check_declared_count(const sample_store *store)
{
    const file_header *header = store->header;
    const size_t kept = store->network->points, found = kept + store->repeats;
    if (header->frequencies == 0 || header->frequencies == found || header->frequencies == kept) {
        return LC_OK;
    }
    return refuse_line(store->place, store->last_line,
                       "the data ends after %zu frequencies, but [Number of Frequencies] on line "
                       "%zu says %zu; %s, so copy it again or correct that number",
                       found, header->line_of[KEYWORD_FREQUENCIES], header->frequencies,
                       found < header->frequencies ? "the file looks cut short"
                                                   : "the file may have been added to");
}

lc_status samples_finish(sample_store *store)
{
    TRY(samples_settle(store));
    if (!store->network) {
        return refuse(store->place, "the file ends before any data; export or copy it again");
    }
    if (!store->within_point) {
        return check_declared_count(store);
    }
    if (lately_out_of_step(store) && store->pattern.odd_line < store->last_line) {
        return refuse_out_of_step(store);
    }
    return refuse_line(store->place, store->last_line,
                       "the last frequency has %zu of its %zu numbers; the file looks cut short, "
                       "so export or copy it again",
                       store->filled, store->wanted);
}

void samples_free(sample_store *store)
{
    layout_free(&store->held);
    lc_network_free(store->network);
    free(store->pattern.counts.items);
}
