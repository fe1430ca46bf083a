#include "study/plan.h"

#include "base/bounds.h"
#include "base/random.h"
#include "channel/description/channel_keys.h"
#include "check/check.h"
#include "study/listing.h"

static lc_status size_sweep(study_plan *plan, lc_error *error)
{
    const lc_study *study = plan->study;
    if (study->axis_count == 0) {
        return error_set(error, LC_ERROR_USAGE,
                         "a sweep needs a key to vary, such as --vary rate=1Gbps:2.5Gbps:0.5Gbps");
    }
    TRY(channel_check_whole(study->pattern, error));
    double count = 1;
    for (size_t i = 0; i < study->axis_count; i++) {
        if (study->axes[i].count > 0) {
            count *= (double)study->axes[i].count;
        } else {
            plan->samples = study->samples > 0 ? study->samples : DEFAULT_SAMPLES;
        }
    }
    if (study->samples > 0 && plan->samples == 0) {
        return error_set(error, LC_ERROR_USAGE,
                         "--samples needs a tolerance, such as --vary flex.length=100mm+-10%%");
    }
    count *= plan->samples > 0 ? (double)plan->samples : 1;
    if (count > MAX_SWEEP_SIZE) {
        return error_set(error, LC_ERROR_LIMIT,
                         "the sweep has %s channels, past the limit of %d; use larger steps, fewer "
                         "keys or fewer samples",
                         number_format(count, 9).text, MAX_SWEEP_SIZE);
    }
    plan->count = (size_t)count;
    return LC_OK;
}

static lc_status find_candidates(study_plan *plan, lc_error *error)
{
    const lc_study *study = plan->study;
    if (study->pattern->count > 0 && !channel_has_slot(study->pattern)) {
        return error_set(error, LC_ERROR_USAGE,
                         "the segments have no slot; put _ where each candidate goes");
    }
    if (study->entry_count == 0) {
        return error_set(error, LC_ERROR_USAGE, "%s",
                         study->kind == LC_STUDY_COMPARE
                             ? "there is nothing to compare; name the candidates after --with"
                             : "there are no channels; name files or a folder");
    }
    TRY(list_candidates(study, &plan->candidates, error));
    plan->count = plan->candidates.count;
    return LC_OK;
}

static lc_status check_link(const lc_channel *channel, lc_error *error)
{
    TRY(check_settings(channel, error));
    if (!link_rate_setting(&channel->values)) {
        return error_set(error, LC_ERROR_USAGE, "no rate is given; add --rate, such as 2.5Gbps");
    }
    return LC_OK;
}

static lc_status check_point(const study_plan *plan, size_t index, lc_error *error)
{
    arena memory = {0};
    const variant point = plan_variant(&memory, plan, index);
    lc_channel *channel = NULL;
    lc_status status = variant_apply(plan->study->pattern, &point, &channel, error);
    if (status == LC_OK) {
        status = check_link(channel, error);
    }
    lc_channel_free(channel);
    arena_free(&memory);
    return status;
}

/* A key of a segment that the pattern lacks waits for a candidate that has it. If it suits none,
 * it was mistyped, and the first one's fault says how. */
static lc_status check_deferred_keys(const study_plan *plan, lc_error *error)
{
    const lc_channel *pattern = plan->study->pattern;
    bool is_deferred = false;
    for (size_t i = 0; i < pattern->assignment_count; i++) {
        is_deferred |= !pattern->assignments[i].applied;
    }
    lc_status first = LC_OK;
    for (size_t i = 0; is_deferred && i < plan->count; i++) {
        lc_error *fault = i == 0 ? error : NULL;
        lc_channel *channel = NULL;
        lc_status status =
            channel_fill(pattern, text_list_at(&plan->candidates, i), &channel, fault);
        if (status == LC_OK) {
            status = channel_check_whole(channel, fault);
            lc_channel_free(channel);
        }
        if (status == LC_OK) {
            return LC_OK;
        }
        first = i == 0 ? status : first;
    }
    return first;
}

static lc_status check_shared_settings(const study_plan *plan, lc_error *error)
{
    if (plan->study->kind == LC_STUDY_SWEEP) {
        TRY(check_point(plan, 0, error));
        return check_point(plan, plan->count - 1, error);
    }
    TRY(check_deferred_keys(plan, error));
    for (size_t i = 0; i < plan->count; i++) {
        if (channel_file_has_extension(text_list_at(&plan->candidates, i))) {
            return LC_OK; /* it brings settings of its own */
        }
    }
    return check_link(plan->study->pattern, error);
}

static void describe_axis(const axis *varied, buffer *out)
{
    buffer_format(out, "%s %s %s\n", varied->name, varied->nominal_text ? varied->nominal_text : "",
                  number_format(varied->tolerance, 0).text);
    for (size_t i = 0; i < varied->span_count; i++) {
        const axis_span *span = &varied->spans[i];
        if (span->text) {
            buffer_format(out, "%s\n", span->text);
        } else {
            buffer_format(out, "%s %s %zu\n", number_format(span->first.value, 0).text,
                          number_format(span->step, 0).text, span->count);
        }
    }
}

static lc_status identify(study_plan *plan, lc_error *error)
{
    const lc_study *study = plan->study;
    const buffer *names = &plan->candidates.bytes;
    buffer out = {0};
    buffer_format(&out, "%s %s %zu %ju\n", study_kind_names[study->kind],
                  checksum_of_bytes(buffer_text(names), names->length).hex, plan->samples,
                  (uintmax_t)study->seed);
    channel_describe(study->pattern, &out);
    for (size_t i = 0; i < study->axis_count; i++) {
        describe_axis(&study->axes[i], &out);
    }
    plan->id = checksum_of_bytes(buffer_text(&out), out.length);
    const bool failed = out.failed;
    buffer_free(&out);
    return failed ? error_no_memory(error) : LC_OK;
}

lc_status plan_make(const lc_study *study, study_plan *plan, lc_error *error)
{
    *plan = (study_plan){.study = study};
    TRY(study->kind == LC_STUDY_SWEEP ? size_sweep(plan, error) : find_candidates(plan, error));
    TRY(check_shared_settings(plan, error));
    return identify(plan, error);
}

void plan_free(study_plan *plan)
{
    text_list_free(&plan->candidates);
}

size_t plan_share(const study_plan *plan)
{
    const shard own = plan->study->shard;
    return (plan->count + own.count - own.number) / own.count;
}

size_t plan_index(const study_plan *plan, size_t position)
{
    return plan->study->shard.number - 1 + position * plan->study->shard.count;
}

/* A draw depends on the seed, the sample and the key's place alone. So threads and shards agree,
 * more samples keep the earlier ones, and every point of a grid gets the same draws. */
static double draw(uint64_t seed, size_t sample, size_t place)
{
    random_stream seeded = {seed};
    random_stream mixed = {random_bits(&seeded) + sample * MAX_AXES + place};
    random_stream stream = {random_bits(&mixed)};
    return 2 * random_uniform(&stream) - 1;
}

variant plan_variant(arena *memory, const study_plan *plan, size_t index)
{
    const lc_study *study = plan->study;
    variant made = {.varied_count = study->axis_count};
    if (study->kind != LC_STUDY_SWEEP) {
        made.candidate = text_list_at(&plan->candidates, index);
    }
    const size_t sample = plan->samples > 0 ? index % plan->samples : 0;
    size_t point = plan->samples > 0 ? index / plan->samples : index;
    for (size_t place = study->axis_count; place-- > 0;) {
        const axis *varied = &study->axes[place];
        varied_key *key = &made.varied[place];
        *key = (varied_key){.key = varied->name, .is_drawn = varied->count == 0};
        if (key->is_drawn) {
            key->value = axis_value_within(memory, varied, draw(study->seed, sample, place));
        } else {
            key->value = axis_value_at(memory, varied, point % varied->count);
            point /= varied->count;
        }
    }
    return made;
}

lc_status variant_apply(const lc_channel *pattern, const variant *change, lc_channel **channel,
                        lc_error *error)
{
    *channel = NULL;
    lc_channel *made;
    TRY(change->candidate ? channel_fill(pattern, change->candidate, &made, error)
                          : channel_copy(pattern, &made, error));
    for (size_t i = 0; i < change->varied_count; i++) {
        const lc_status status =
            channel_tune(made, change->varied[i].key, change->varied[i].value.text, error);
        if (status != LC_OK) {
            lc_channel_free(made);
            return status;
        }
    }
    *channel = made;
    return LC_OK;
}
