/* One N-port from sweeps that each measured some of its ports, with the others terminated. */
#include <stdlib.h>
#include <string.h>

#include "base/argument.h"
#include "channel/description/channel.h"
#include "channel/files/file_network.h"
#include "network/resample/resample.h"
#include "network/unknown.h"

typedef struct port_sweep {
    const char *path;
    lc_network *network;
    size_t *at; /* for each of its ports, the port of the whole, from 0 */
} port_sweep;

typedef struct sweep_set {
    port_sweep *sweeps;
    size_t count, ports;
    arena memory;
} sweep_set;

static lc_status parse_places(const char *text, port_sweep *sweep, size_t *ports, lc_error *error)
{
    const size_t count = sweep->network->ports;
    const char *next = text ? text : "";
    for (size_t i = 0; i < count; i++) {
        const size_t digits = strspn(next, "0123456789");
        const size_t port = digits > 0 && digits < 5 ? strtoul(next, NULL, 10) : 0;
        bool fits = port >= 1 && port <= MAX_PORTS && next[digits] == (i + 1 < count ? '-' : '\0');
        for (size_t k = 0; k < i; k++) {
            fits = fits && sweep->at[k] != port - 1;
        }
        if (!fits) {
            return error_at(error, LC_ERROR_USAGE, sweep->path, 0,
                            "at= must give a different port of the assembled network for each of "
                            "its %zu ports, joined by -; for a 2-port, write %s:at=1-3, say",
                            count, sweep->path);
        }
        sweep->at[i] = port - 1;
        *ports = port > *ports ? port : *ports;
        next += digits + 1;
    }
    return LC_OK;
}

static lc_status read_sweep(const segment_spec *segment, sweep_set *set, lc_error *error)
{
    if (segment->kind != SEGMENT_FILE) {
        return error_set(error, LC_ERROR_USAGE, "%s is a model, but only files can be assembled",
                         segment->name);
    }
    for (size_t i = 0; i < segment->values.count; i++) {
        const char *key = segment->values.items[i].key->name;
        if (strcmp(key, "at") != 0 && strcmp(key, "as") != 0 && strcmp(key, "reference") != 0) {
            return error_at(error, LC_ERROR_USAGE, segment->path, 0,
                            "%s does not apply to a sweep; give it to the assembled file", key);
        }
    }
    port_sweep *sweep = &set->sweeps[set->count++];
    touchstone_facts facts;
    sweep->path = segment->path;
    TRY(segment_read_network(segment, &sweep->network, &facts, error));
    warn_of_noise_data(segment->path, &facts, &sweep->network->warnings);
    sweep->at = arena_array(&set->memory, sweep->network->ports, sizeof *sweep->at);
    TRY(arena_status(&set->memory, error));
    return parse_places(settings_text(&segment->values, "at"), sweep, &set->ports, error);
}

/* Each goes to the first one's reference, and to its frequencies within the band of all. */
static lc_status align_sweeps(const sweep_set *set, lc_error *error)
{
    lc_network *first = set->sweeps[0].network;
    const double reference = first->reference[0];
    for (const port_sweep *sweep = set->sweeps; sweep < set->sweeps + set->count; sweep++) {
        TRY(error_located(lc_network_renormalise(sweep->network, reference, error), error,
                          sweep->path, 0));
        if (!network_keep_band(first, sweep->network)) {
            return error_at(
                error, LC_ERROR_DATA, sweep->path, 0,
                "it shares no band with the sweeps before it; check its frequency unit");
        }
    }
    for (const port_sweep *sweep = set->sweeps + 1; sweep < set->sweeps + set->count; sweep++) {
        lc_network *resampled = NULL;
        TRY(network_resample_unmapped(sweep->network, network_grid(first), &resampled, error));
        network_swap_samples(sweep->network, resampled);
        lc_network_free(resampled);
    }
    return LC_OK;
}

/* The sweeps so far that measured one term of the whole. */
typedef struct term_tally {
    size_t count;
    const char *first_path;
} term_tally;

/* The largest difference that one sweep has from the mean of those before it. */
typedef struct sweep_difference {
    double size, hz;
    size_t term;
} sweep_difference;

static void add_term(lc_network *whole, size_t term, term_tally *tally, const port_sweep *sweep,
                     size_t own, sweep_difference *worst)
{
    tally->first_path = tally->count++ == 0 ? sweep->path : tally->first_path;
    for (size_t point = 0; point < whole->points; point++) {
        double complex *mean = network_matrix(whole, point) + term;
        const double complex apart = network_matrix(sweep->network, point)[own] - *mean;
        if (tally->count > 1 && cabs(apart) > worst->size) {
            *worst = (sweep_difference){cabs(apart), whole->frequency[point], term};
        }
        if (tally->count > 1) {
            doubts_add_dispute(&whole->gaps.doubts, cabs(apart), whole->frequency[point]);
        }
        *mean += apart / (double)tally->count;
    }
}

static void add_sweep(lc_network *whole, term_tally *tallies, const port_sweep *sweep)
{
    const size_t ports = sweep->network->ports;
    sweep_difference worst = {0};
    notes_add_all(&whole->warnings, NULL, &sweep->network->warnings);
    doubts_merge(&whole->gaps.doubts, &sweep->network->gaps.doubts);
    for (size_t own = 0; own < ports * ports; own++) {
        const size_t term = sweep->at[own / ports] * whole->ports + sweep->at[own % ports];
        if (!network_is_unmeasured(sweep->network, own / ports, own % ports)) {
            add_term(whole, term, &tallies[term], sweep, own, &worst);
        }
    }
    if (worst.size >= LEAST_DISPUTE) {
        notes_add(&whole->warnings,
                  "%s and %s both give S(%zu,%zu), but differ by %s at %s, and the mean is used; "
                  "check at=, and that every unused port was terminated",
                  tallies[worst.term].first_path, sweep->path, worst.term / whole->ports + 1,
                  worst.term % whole->ports + 1, number_format(worst.size, 2).text,
                  quantity_show_hz(worst.hz).text);
    }
}

static lc_status mark_unswept(lc_network *whole, const term_tally *tallies, arena *memory,
                              lc_error *error)
{
    for (size_t row = 0; row < whole->ports; row++) {
        bool is_swept = false;
        for (size_t column = 0; column < whole->ports; column++) {
            const size_t count = tallies[row * whole->ports + column].count;
            is_swept = is_swept || count + tallies[column * whole->ports + row].count > 0;
            if (count == 0) {
                network_mark_unmeasured(whole, row, column);
            }
        }
        if (!is_swept) {
            return error_set(error, LC_ERROR_USAGE,
                             "no sweep measured port %zu; number the ports from 1 to %zu in at=, "
                             "with none left out",
                             row + 1, whole->ports);
        }
    }
    network_fill_by_reciprocity(whole);
    if (network_has_unmeasured(whole)) {
        notes_add(&whole->remarks, "no sweep gives %s; checks that need them will be incomplete",
                  network_name_unmeasured(memory, whole, NULL));
    }
    return arena_status(&whole->memory, error);
}

static lc_status assemble(const lc_channel *channel, sweep_set *set, lc_network **whole,
                          lc_error *error)
{
    TRY(channel_check_whole(channel, error));
    set->sweeps = arena_array(&set->memory, channel->count, sizeof *set->sweeps);
    TRY(arena_status(&set->memory, error));
    for (size_t i = 0; i < channel->count; i++) {
        TRY(read_sweep(&channel->segments[i], set, error));
    }
    TRY(align_sweeps(set, error));
    TRY(network_new_on(set->ports, network_grid(set->sweeps[0].network), whole, error));
    term_tally *tallies = arena_array(&set->memory, set->ports * set->ports, sizeof *tallies);
    TRY(arena_status(&set->memory, error));
    for (size_t port = 0; port < set->ports; port++) {
        (*whole)->reference[port] = set->sweeps[0].network->reference[0];
    }
    for (size_t i = 0; i < set->count; i++) {
        add_sweep(*whole, tallies, &set->sweeps[i]);
    }
    TRY(mark_unswept(*whole, tallies, &set->memory, error));
    channel_list_inputs(channel, &(*whole)->sources);
    TRY(notes_status(&(*whole)->sources, error));
    return notes_status(&(*whole)->warnings, error);
}

lc_status lc_channel_assemble(const lc_channel *channel, lc_network **network, lc_error *error)
{
    REQUIRE_OUTPUT(network);
    REQUIRE(channel);
    sweep_set set = {0};
    const lc_status status = assemble(channel, &set, network, error);
    if (status != LC_OK) {
        lc_network_free(*network);
        *network = NULL;
    }
    for (size_t i = 0; i < set.count; i++) {
        lc_network_free(set.sweeps[i].network);
    }
    arena_free(&set.memory);
    return status;
}
