/* Limits on impedance: a model's from its cross-section, a file's from its reflections. */
#include <math.h>

#include "check/judge/coverage.h"
#include "check/row.h"
#include "network/tdr/tdr.h"

typedef struct impedance_job {
    check_state *state;
    check_row *row;
    mode_kind mode;
    value_range allowed;
    const char *why_unknown; /* why some segment's is not known, or NULL */
} impedance_job;

static void offer(impedance_job *job, size_t index, size_t lane, double ohm)
{
    const char *name = job->state->result->segments[index].name;
    if (row_offer(job->row, ohm, job->allowed)) {
        job->row->check.where =
            job->state->chain.segments[index].file && job->state->chain.segments[index].lanes > 1
                ? arena_format(&job->state->result->memory, "%s, lane %zu", name, lane + 1)
                : name;
        job->row->check.segment = row_misses(job->row) ? name : NULL;
    }
}

static bool is_within(value_range allowed, double ohm)
{
    return !(ohm < allowed.least) && !(ohm > allowed.most);
}

/* A via or pad shows in a wide band, but the limit is on traces, and return loss judges the rest.
 * So a line that is right but for its extremes is looked at again with an edge like the link's. */
static void remeasure_with_slow_edge(const impedance_job *job, const loaded_segment *source,
                                     const mode_vector *mode, mode_kind kind, tdr_profile *seen)
{
    const double least_band = 3.5e9; /* an edge of 200 ps, as impedance coupons are tested with */
    const double band = fmax(least_band, 2.5 * job->state->plan.rate);
    const size_t end = grid_point_below(network_grid(source->samples), band) + 1;
    const lc_network narrow = network_slice(source->samples, 0, end);
    arena memory = {0};
    tdr_profile soft = {.typical = NAN};
    if (network_tdr(&memory, &narrow, source->delays, mode, kind, &soft, NULL) == LC_OK &&
        !isnan(soft.typical)) {
        seen->least = fmax(seen->least, fmin(soft.least, seen->typical));
        seen->most = fmin(seen->most, fmax(soft.most, seen->typical));
    }
    arena_free(&memory);
}

/* A file that has one wire for a lane is measured on that wire. */
static lc_status measure_tdr(impedance_job *job, size_t index, size_t lane, size_t which,
                             lc_error *error)
{
    const loaded_segment *source = &job->state->chain.segments[index];
    const size_t wires = source->file->map.wires;
    const bool stands_for_lane = source->file->differential || wires == 1;
    const size_t group = stands_for_lane ? 1 : job->state->chain.layout.wires_per_lane;
    const mode_kind kind = stands_for_lane ? MODE_SINGLE : job->mode;
    const lane_layout layout = {wires / group, group};
    const size_t own_lane = layout.lanes == 1 ? 0 : source->choice.lanes[lane];
    const mode_vector mode = lane_mode(layout, own_lane, END_NEAR, kind, which % group);
    arena memory = {0};
    tdr_profile seen = {.typical = NAN};
    const lc_status status =
        network_tdr(&memory, source->samples, source->delays, &mode, kind, &seen, error);
    arena_free(&memory);
    if (status == LC_ERROR_DATA || (status == LC_OK && isnan(seen.typical))) {
        job->why_unknown =
            arena_format(&job->state->result->memory,
                         "%s has too narrow a band or too coarse a step to show its impedance; "
                         "export it to a higher frequency, with finer steps",
                         source->segment->path);
        return LC_OK;
    }
    TRY(status);
    const double scale = kind == job->mode ? 1 : 2;
    if (is_within(job->allowed, scale * seen.typical) &&
        !(is_within(job->allowed, scale * seen.least) &&
          is_within(job->allowed, scale * seen.most))) {
        remeasure_with_slow_edge(job, source, &mode, kind, &seen);
    }
    offer(job, index, lane, scale * seen.least);
    offer(job, index, lane, scale * seen.most);
    return LC_OK;
}

static lc_status judge_file(impedance_job *job, size_t index, lc_error *error)
{
    const loaded_segment *source = &job->state->chain.segments[index];
    if (source->file->differential && job->mode == MODE_SINGLE) {
        notes_add(&job->state->result->warnings,
                  "%s: differential-mode data does not give a single-ended impedance",
                  source->segment->name);
        return LC_OK;
    }
    const size_t modes = lane_mode_count(job->state->chain.layout, job->mode);
    for (size_t i = 0; i < source->lanes * modes; i++) {
        TRY(measure_tdr(job, index, i / modes, i % modes, error));
    }
    return LC_OK;
}

lc_status judge_impedance(check_state *state, const active_rule *active, lc_error *error)
{
    const rule *limit = active->limit;
    const bool is_differential = limit->measure == MEASURE_DIFFERENTIAL_IMPEDANCE;
    impedance_job job = {state,
                         active->row,
                         is_differential ? MODE_DIFFERENTIAL : MODE_SINGLE,
                         {limit->least.value, limit->most.value},
                         NULL};
    for (size_t i = 0; i < state->chain.count; i++) {
        const loaded_segment *next = &state->chain.segments[i];
        const bool applies = !next->deembed && (limit->roles >> (unsigned)next->role & 1);
        if (applies && next->file) {
            TRY(judge_file(&job, i, error));
        } else if (applies) {
            const model_facts *facts = model_describe(next->model);
            offer(&job, i, 0, is_differential ? facts->differential_ohm : facts->single_ended_ohm);
        } else if (next->file && next->role == ROLE_NONE && !next->deembed) {
            job.why_unknown = segment_lacks_role(state, next);
        }
    }
    const bool judged = active->row->check.status != LC_CHECK_SKIPPED;
    if (job.why_unknown && !(judged && limit->is_advice)) {
        row_incomplete(active->row, job.why_unknown);
    } else if (!judged) {
        active->row->check.note = "no segment that it applies to has a known impedance";
    }
    return LC_OK;
}
