#include "channel/chain.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/io/path.h"
#include "base/memory.h"
#include "base/os/pages.h"
#include "channel/board_segment.h"
#include "model/cable/catalogue.h"
#include "network/cascade.h"
#include "network/simd/simd_matrix.h"

enum {
    BLOCK_BYTES = 256 << 10,
    LARGEST_SHARED_BYTES = 32 << 20 /* past which the cache keeps no run */
};

static size_t wires_from_files(const segment_chain *made)
{
    const file_network *first = made->segments[0].file;
    bool alike = true;
    size_t wires_per_lane = 2;
    for (size_t i = 0; i < made->count; i++) {
        if (made->segments[i].board) {
            return made->segments[i].board->layout.routed->wires_per_lane;
        }
        const file_network *file = made->segments[i].file;
        alike = alike && first && file && file->network->ports == first->network->ports &&
                file->differential == first->differential &&
                !settings_given(&made->segments[i].values, "lanes");
        if (file && !file->differential && likely_wires_per_lane(file->map.wires) == 3) {
            wires_per_lane = 3;
        }
    }
    return alike ? 1 : wires_per_lane;
}

/* A candidate in a slot or on its own, as against a whole channel file in a study. */
static bool is_one_of_rivals(const lc_channel *channel, const segment_spec *segment)
{
    bool is_whole_file = channel->path != NULL;
    for (size_t i = 0; i < channel->count; i++) {
        is_whole_file &= channel->segments[i].sharing == SHARING_CANDIDATE;
    }
    return segment->sharing == SHARING_CANDIDATE && !is_whole_file;
}

/* Of a channel whose width no segment sets: that of its narrowest named cable. Rival cables set
 * none, or some would be ranked with crosstalk and others without. */
static size_t usual_lanes(const lc_channel *channel, const segment_chain *made,
                          size_t wires_per_lane)
{
    size_t least = 0;
    for (size_t i = 0; i < made->count; i++) {
        const segment_spec *next = made->segments[i].segment;
        if (made->segments[i].file || made->segments[i].board ||
            model_count_lanes(next->model, &next->values, wires_per_lane) > 0) {
            return 1;
        }
        const size_t usual = catalogue_usual_lanes(next->model, &next->values, wires_per_lane);
        if (usual > 0 && (least == 0 || usual < least) && !is_one_of_rivals(channel, next)) {
            least = usual;
        }
    }
    return least > 0 ? least : 1;
}

static lc_status check_widths(const segment_chain *made, lc_error *error)
{
    const loaded_segment *widest = &made->segments[0];
    for (size_t i = 1; i < made->count; i++) {
        widest = made->segments[i].lanes > widest->lanes ? &made->segments[i] : widest;
    }
    for (size_t i = 0; i < made->count; i++) {
        const loaded_segment *other = &made->segments[i];
        if (other->lanes != 1 && other->lanes != widest->lanes) {
            return error_set(error, LC_ERROR_DATA,
                             "%s has %zu lanes, but %s has %zu; give %s lanes=%zu, or name the "
                             "lanes to keep, as in lanes=1-%zu",
                             widest->segment->name, widest->lanes, other->segment->name,
                             other->lanes, widest->segment->name, other->lanes, other->lanes);
        }
    }
    return LC_OK;
}

/* Two files of one wire each, with much the same delay and loss. */
static bool look_like_one_pair(const loaded_segment *one, const loaded_segment *other)
{
    const loaded_segment *both[] = {one, other};
    double thru[2];
    for (size_t i = 0; i < 2; i++) {
        const file_network *file = both[i]->file;
        if (!file || file->map.wires != 1 || file->differential || both[i]->deembed ||
            file->network->thrus != THRU_UNSTATED) {
            return false;
        }
        const double hz = fmin(1e9, fmin(one->f_max, other->f_max));
        thru[i] =
            cabs(network_at(file->network, grid_nearest(network_grid(file->network), hz), 1, 0));
    }
    const char *first = one->segment->path, *second = other->segment->path;
    return strcmp(first, second) != 0 && !path_same_file(first, second) &&
           fabs(one->delay - other->delay) < 0.05 * one->delay &&
           fabs(thru[0] - thru[1]) < 0.05 * thru[0];
}

static void warn_of_split_pairs(const segment_chain *made, notes *warnings)
{
    for (const loaded_segment *next = made->segments + 1; next < made->segments + made->count;
         next++) {
        if (look_like_one_pair(next - 1, next)) {
            notes_add(warnings,
                      "%s and %s are joined end to end, but look like P and N of one pair; if they "
                      "are, join them with `lanecheck assemble`, and if not, add as=wire",
                      next[-1].segment->path, next->segment->path);
        }
    }
}

static lc_status share_band(segment_chain *made, lc_error *error)
{
    const loaded_segment *latest = &made->segments[0];
    const loaded_segment *earliest = latest;
    for (size_t i = 0; i < made->count; i++) {
        const loaded_segment *next = &made->segments[i];
        latest = next->f_min > latest->f_min ? next : latest;
        earliest = next->f_max < earliest->f_max ? next : earliest;
        made->delay += next->deembed ? -next->delay : next->delay;
        made->gross_delay += next->delay;
        made->waveform_from = fmax(made->waveform_from,
                                   next->file ? next->samples->frequency[next->stray_points] : 0);
    }
    made->f_min = latest->f_min;
    made->f_max = earliest->f_max;
    if (made->f_min > made->f_max) {
        return error_set(error, LC_ERROR_DATA,
                         "%s stops at %s and %s starts at %s, so they share no band; check their "
                         "frequency units, or export both over one band",
                         segment_source(earliest), quantity_show_hz(made->f_max).text,
                         segment_source(latest), quantity_show_hz(made->f_min).text);
    }
    return LC_OK;
}

static lc_status open_segments(const lc_channel *channel, segment_chain *made,
                               const load_context *context, lc_error *error)
{
    made->segments = memory_array(channel->count, sizeof *made->segments, error);
    if (!made->segments) {
        return LC_ERROR_MEMORY;
    }
    for (size_t i = 0; i < channel->count; i++) {
        TRY(segment_open(&channel->segments[i], context, &made->segments[made->count++], error));
        TRY(board_segment_open(&made->segments[i], context, error));
    }
    return LC_OK;
}

static double longest_trace_dk(const segment_chain *made)
{
    double dk = NAN;
    double longest = 0;
    for (size_t i = 0; i < made->count; i++) {
        const loaded_segment *next = &made->segments[i];
        if (next->model && next->role == ROLE_BOARD && next->length > longest &&
            model_describe(next->model)->dk >= 1) {
            longest = next->length;
            dk = model_describe(next->model)->dk;
        }
    }
    return dk;
}

/* Skews come last: their lengths must become times at the same dk as the limits on them do. */
static lc_status finish_segments(const lc_channel *channel, segment_chain *made,
                                 load_context *context, lc_error *error)
{
    const model_kind *skew = model_kind_named("skew");
    for (size_t i = 0; i < made->count; i++) {
        if (made->segments[i].segment->model != skew) {
            TRY(segment_finish(&made->segments[i], context, error));
        }
    }
    const double given = settings_number(&channel->values, "dk");
    made->board_dk = context->board_dk = isnan(given) ? longest_trace_dk(made) : given;
    for (size_t i = 0; i < made->count; i++) {
        if (made->segments[i].segment->model == skew) {
            TRY(segment_finish(&made->segments[i], context, error));
        }
    }
    return LC_OK;
}

lc_status chain_prepare(const lc_channel *channel, size_t wires_per_lane, channel_cache *cache,
                        segment_chain *made, notes *warnings, notes *remarks, lc_error *error)
{
    *made = (segment_chain){.cache = cache};
    load_context context = {{0, wires_per_lane}, cache, warnings, remarks, NAN};
    TRY(channel_check_whole(channel, error));
    TRY(open_segments(channel, made, &context, error));
    context.layout.wires_per_lane = wires_per_lane ? wires_per_lane : wires_from_files(made);
    for (size_t i = 0; i < made->count; i++) {
        TRY(segment_count_lanes(&made->segments[i], &context, error));
        if (made->segments[i].lanes > context.layout.lanes) {
            context.layout.lanes = made->segments[i].lanes;
        }
    }
    if (context.layout.lanes == 1) {
        context.layout.lanes = usual_lanes(channel, made, context.layout.wires_per_lane);
    }
    made->layout = context.layout;
    TRY(check_widths(made, error));
    TRY(finish_segments(channel, made, &context, error));
    warn_of_split_pairs(made, warnings);
    return share_band(made, error);
}

void chain_free(segment_chain *made)
{
    for (size_t i = 0; i < made->count; i++) {
        board_segment_close(&made->segments[i]);
        loaded_segment_free(&made->segments[i]);
    }
    free(made->segments);
    *made = (segment_chain){0};
}

bool chain_covers(const segment_chain *source, double hz)
{
    return band_contains(source->f_min, source->f_max, hz);
}

/* Takes over `next`. On failure `*network` is freed too. */
static lc_status join(lc_status made_next, lc_network **network, lc_network *next, lc_error *error)
{
    if (made_next == LC_OK && !*network) {
        *network = next;
        return LC_OK;
    }
    const lc_status status = made_next == LC_OK ? network_append(*network, next, error) : made_next;
    lc_network_free(next);
    if (status != LC_OK) {
        lc_network_free(*network);
        *network = NULL;
    }
    return status;
}

static lc_status join_segment(const segment_chain *source, const loaded_segment *next,
                              frequency_grid grid, lc_network **network, lc_error *error)
{
    lc_network *more = NULL;
    const lc_status status = segment_network(next, source->layout, grid, &more, error);
    return join(status, network, more, error);
}

/* Neighbouring segments: from `first` up to, but without, `end`. */
typedef struct segment_run {
    size_t first, end;
} segment_run;

static bool run_key(const segment_chain *source, segment_run run, frequency_grid grid,
                    checksum *key)
{
    buffer text = {0};
    buffer_format(&text, "%zu %zu %s\n", source->layout.lanes, source->layout.wires_per_lane,
                  checksum_of_bytes((const char *)grid.hz, grid.count * sizeof *grid.hz).hex);
    for (size_t i = run.first; i < run.end; i++) {
        segment_describe(source->segments[i].segment, &text);
        settings_describe(&source->segments[i].values, &text); /* defaults may follow others */
    }
    *key = checksum_of_bytes(buffer_text(&text), text.length);
    const bool whole = !text.failed;
    buffer_free(&text);
    return whole;
}

static bool is_fixed(const segment_chain *source, size_t index)
{
    return source->segments[index].segment->sharing == SHARING_FIXED;
}

/* A run that all the channels of a study share is joined once. */
static lc_status run_network(const segment_chain *source, segment_run run, frequency_grid grid,
                             lc_network **network, lc_error *error)
{
    checksum key;
    const bool worth_keeping = source->cache && is_fixed(source, run.first) &&
                               run.end - run.first < source->count &&
                               run_key(source, run, grid, &key);
    *network = worth_keeping ? channel_cache_recall(source->cache, key) : NULL;
    if (*network) {
        return LC_OK;
    }
    for (size_t i = run.first; i < run.end; i++) {
        TRY(join_segment(source, &source->segments[i], grid, network, error));
    }
    if (worth_keeping) {
        channel_cache_keep(source->cache, key, *network);
    }
    return LC_OK;
}

static lc_status join_runs(const segment_chain *source, frequency_grid grid, lc_network **network,
                           lc_error *error)
{
    *network = NULL;
    for (segment_run run = {0, 0}; run.end < source->count; run.first = run.end) {
        do {
            run.end++;
        } while (run.end < source->count && is_fixed(source, run.first) &&
                 is_fixed(source, run.end));
        lc_network *more = NULL;
        const lc_status status = run_network(source, run, grid, &more, error);
        TRY(join(status, network, more, error));
    }
    return LC_OK;
}

static size_t matrix_bytes(const segment_chain *source)
{
    const size_t ports = 2 * source->layout.lanes * source->layout.wires_per_lane;
    return ports * ports * sizeof(double complex);
}

/* Models cost nothing to start on each block. A run that the cache would keep is better whole, but
 * one model is made as quickly as it is copied. */
static bool suits_blocks(const segment_chain *source, frequency_grid grid)
{
    size_t fixed = 0;
    for (size_t i = 0; i < source->count; i++) {
        if (source->segments[i].file || source->segments[i].board ||
            isfinite(source->segments[i].f_max)) {
            return false;
        }
        fixed += is_fixed(source, i);
    }
    const bool shares_a_run = source->cache && fixed > 1 && fixed < source->count;
    return grid.count * matrix_bytes(source) >
           (shares_a_run ? LARGEST_SHARED_BYTES : 8 * BLOCK_BYTES);
}

/* A block of frequencies stays in the processor's cache through all the joins, and the blocks share
 * out among threads. False if any fails. */
static bool join_blocks(const segment_chain *source, lc_network *whole)
{
    segment_chain uncached = *source;
    uncached.cache = NULL;
    const size_t bytes = matrix_bytes(source);
    const size_t size = (BLOCK_BYTES / bytes / SIMD_WIDTH + 1) * SIMD_WIDTH;
    double complex *on_huge_pages = pages_grow(whole->s, 0, whole->points * bytes);
    whole->s = on_huge_pages ? on_huge_pages : whole->s;
    bool joined = true;
#pragma omp parallel for schedule(dynamic) reduction(&& : joined) if (!omp_in_parallel())
    for (size_t first = 0; first < whole->points; first += size) {
        const size_t count = whole->points - first < size ? whole->points - first : size;
        lc_network *block = NULL;
        joined = joined && join_runs(&uncached, (frequency_grid){whole->frequency + first, count},
                                     &block, NULL) == LC_OK;
        if (joined && block) {
            memcpy(network_matrix(whole, first), block->s, count * bytes);
        }
        lc_network_free(block);
    }
    return joined;
}

lc_status chain_network(const segment_chain *source, frequency_grid grid, lc_network **network,
                        lc_error *error)
{
    const size_t ports = 2 * source->layout.lanes * source->layout.wires_per_lane;
    if (suits_blocks(source, grid) && network_new_on(ports, grid, network, NULL) == LC_OK) {
        if (join_blocks(source, *network)) {
            return LC_OK;
        }
        lc_network_free(*network); /* the plain way names the first fault */
    }
    return join_runs(source, grid, network, error);
}

lc_status chain_role_network(const segment_chain *source, segment_role role, frequency_grid grid,
                             lc_network **network, lc_error *error)
{
    *network = NULL;
    for (size_t i = 0; i < source->count; i++) {
        if (source->segments[i].role == role) {
            TRY(join_segment(source, &source->segments[i], grid, network, error));
        }
    }
    return LC_OK;
}
