/* A channel as one network, to be written out. It is here since profiles say how wide a lane is. */
#include <math.h>

#include "base/argument.h"
#include "channel/files/file_doubts.h"
#include "channel/grid.h"
#include "check/link_plan.h"
#include "network/unknown.h"

/* For models alone: past the third harmonic of D-PHY's top rate. */
static const double MODEL_BAND = 20e9;

static lc_status given_grid(arena *memory, const segment_chain *chain, const char *text,
                            frequency_grid *grid, lc_error *error)
{
    even_band band;
    TRY(band_parse(text, &band, error));
    if (!chain_covers(chain, band.first) || !chain_covers(chain, band.last)) {
        return error_set(error, LC_ERROR_DATA,
                         "the files share only %s to %s; keep the band within that",
                         quantity_show_hz(chain->f_min).text, quantity_show_hz(chain->f_max).text);
    }
    return band_grid(memory, band, grid, error);
}

/* The files' own samples, and more where those could not hold the whole channel's round trip. A
 * first row that is off the trend is left out, or it would spread to the points beside it. */
static lc_status choose_grid(arena *memory, const lc_channel *channel, const segment_chain *chain,
                             frequency_grid *grid, notes *warnings, lc_error *error)
{
    const char *given = settings_text(&channel->values, "band");
    if (given) {
        return given_grid(memory, chain, given, grid, error);
    }
    const bool is_one_file = chain->count == 1 && chain->segments[0].repeat == 1;
    const grid_plan plan =
        isinf(chain->f_max)
            ? (grid_plan){.to = MODEL_BAND, .widest_step = fmin(10e6, chain_step(chain, 8))}
            : (grid_plan){.from = is_one_file ? 0 : chain->waveform_from,
                          .to = chain->f_max,
                          .widest_step = is_one_file ? INFINITY : chain_step(chain, 3)};
    return chain_grid(memory, chain, &plan, grid, warnings, error);
}

static void describe_ports(const segment_chain *chain, notes *warnings, notes *remarks)
{
    for (size_t i = 0; i < chain->count; i++) {
        const loaded_segment *next = &chain->segments[i];
        if (next->file) {
            buffer map = {0};
            port_map_format(&next->file->map, &map);
            notes_add(remarks, "%s: ports=%s%s", next->segment->path, buffer_text(&map),
                      next->file->differential ? ", as differential modes" : "");
            buffer_free(&map);
            warn_of_noise_data(next->segment->path, &next->file->facts, warnings);
        }
        if (next->lanes < chain->layout.lanes) {
            notes_add(warnings, "%s has one lane, so it is repeated and its crosstalk is missing",
                      next->segment->name);
        }
    }
}

static void review_stray_start(const loaded_segment *source, bool is_interpolated,
                               lc_network *network, notes *warnings)
{
    const double sound_hz = source->samples->frequency[source->stray_points];
    if (source->stray_points == 0 || !is_interpolated) {
        return;
    }
    const bool is_kept = network->frequency[0] < sound_hz;
    notes_add(warnings, "%s: its phase below %s is off the trend of the samples above, so %s",
              source->segment->path, quantity_show_hz(sound_hz).text,
              is_kept ? "the result gives no eye; start --band there" : "that part is left out");
    if (is_kept) {
        doubt_from(&network->gaps.doubts.untimed_hz, 0);
    }
}

/* Notes in the network what its numbers do not know, for a check of the written file. */
static lc_status record_gaps(const segment_chain *chain, lc_network *network, notes *warnings,
                             lc_error *error)
{
    unsigned modelled = 0;
    for (size_t i = 0; i < chain->count; i++) {
        loaded_segment next = chain->segments[i];
        if (chain->layout.wires_per_lane == 1) { /* like files, which were joined wire by wire */
            const size_t wires = network_wires(next.file->network);
            const size_t group = file_lane_width(next.file, 0);
            next.choice.count = wires / group;
            segment_find_file_effects(&next, group);
            next.choice.count = wires;
        }
        modelled |= effects_to_bits(next.known);
        TRY(segment_add_gaps(&next, chain->layout, network, error));
        if (next.file) {
            const bool is_interpolated = network->points != next.file->network->points;
            file_record_doubts(next.file, is_interpolated, &network->gaps.doubts);
            review_stray_start(&next, is_interpolated, network, warnings);
        }
        segment_warn(&next, network->frequency[network->points - 1], warnings);
    }
    network->gaps.unmodelled = ~modelled & ((1U << MODELS_COUNT) - 1);
    return LC_OK;
}

/* What is said of a network before there is one. */
typedef struct export_notes {
    notes warnings, remarks;
} export_notes;

static thru_kind stated_wires(const segment_chain *chain)
{
    for (size_t i = 0; i < chain->count; i++) {
        const file_network *file = chain->segments[i].file;
        if (!file || file->network->thrus != THRU_WIRE) {
            return THRU_UNSTATED;
        }
    }
    return THRU_WIRE;
}

static lc_status cascade(arena *memory, const lc_channel *channel, segment_chain *chain,
                         export_notes *said, lc_network **network, lc_error *error)
{
    size_t wires_per_lane = 0;
    frequency_grid grid;
    TRY(plan_named_wires(channel, &wires_per_lane, error));
    TRY(chain_prepare(channel, wires_per_lane, NULL, chain, &said->warnings, &said->remarks,
                      error));
    TRY(choose_grid(memory, channel, chain, &grid, &said->warnings, error));
    TRY(chain_network(chain, grid, network, error));
    TRY(record_gaps(chain, *network, &said->warnings, error));
    describe_ports(chain, &said->warnings, &said->remarks);
    const bool is_differential =
        chain->layout.wires_per_lane == 1 && chain->segments[0].file->differential;
    for (size_t port = 0; is_differential && port < (*network)->ports; port++) {
        (*network)->reference[port] = 2 * REFERENCE_OHM;
    }
    (*network)->thrus = is_differential ? THRU_DIFFERENTIAL : stated_wires(chain);
    notes_add_all(&(*network)->warnings, NULL, &said->warnings);
    notes_add_all(&(*network)->remarks, NULL, &said->remarks);
    channel_list_inputs(channel, &(*network)->sources);
    TRY(notes_status(&(*network)->sources, error));
    return notes_status(&(*network)->warnings, error);
}

lc_status lc_channel_cascade(const lc_channel *channel, lc_network **network, lc_error *error)
{
    REQUIRE_OUTPUT(network);
    REQUIRE(channel);
    arena memory = {0};
    segment_chain chain = {0};
    export_notes said = {0};
    const lc_status status = cascade(&memory, channel, &chain, &said, network, error);
    if (status != LC_OK) {
        lc_network_free(*network);
        *network = NULL;
    }
    notes_free(&said.warnings);
    notes_free(&said.remarks);
    chain_free(&chain);
    arena_free(&memory);
    return status;
}
