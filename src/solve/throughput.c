/* What each signalling needs to carry a throughput over one modelled channel. */
#include <math.h>

#include "base/argument.h"
#include "solve/caveats.h"
#include "solve/search_parameter.h"
#include "solve/solution.h"
#include "solve/trial.h"

enum {
    MOST_DATA_LANES = 16,
    MOST_SIMULATED_LANES = 5 /* the middle one has two neighbours on each side */
};

/* The channel as one signalling would use it. */
typedef struct candidate {
    lc_channel *channel;
    channel_cache *cache;
    search_parameter rate;
    double payload_per_symbol; /* bits */
} candidate;

static lc_status require_models(const lc_channel *channel, lc_error *error)
{
    for (size_t i = 0; i < channel->count; i++) {
        const segment_spec *segment = &channel->segments[i];
        if (!segment->model) {
            return error_set(error, LC_ERROR_USAGE,
                             "%s is a file, whose wires cannot be regrouped into pairs and trios; "
                             "for a throughput, describe it as a trace, via or cable model",
                             segment->name);
        }
    }
    return LC_OK;
}

/* The channel's own profiles hold for their signalling. The others take their built-in ones, and
 * drop the keys that mean something else to them. */
static lc_status adapt(arena *memory, lc_channel *channel, signalling kind, profile_set *profiles,
                       lc_error *error)
{
    TRY(profile_set_load(memory, channel, profiles, error));
    settings_remove(&channel->values, "clock");
    if (profiles->items[0].signalling == kind) {
        return LC_OK;
    }
    static const char *const foreign[] = {"phy", "clocking", "tx.swing", "tx.half_swing"};
    for (size_t i = 0; i < COUNT_OF(foreign); i++) {
        settings_remove(&channel->values, foreign[i]);
    }
    TRY(lc_channel_set(channel, "profile", signalling_names[kind], error));
    return profile_set_load(memory, channel, profiles, error);
}

static lc_status find_coding(candidate *link, throughput_option *option, lc_error *error)
{
    settings values = {0};
    transceiver ends;
    lc_status status = settings_copy(&link->channel->values, &values, error);
    if (status == LC_OK) {
        status =
            transceiver_resolve(option->signalling, link->rate.least, &values, &ends, NULL, error);
    }
    if (status == LC_OK) {
        link->payload_per_symbol = ends.payload_rate / ends.symbol_rate;
        option->has_clock_lane = ends.clocking == CLOCKING_FORWARDED;
    }
    settings_free(&values);
    return status;
}

/* An equaliser that was asked for is left out of a signalling that does not have it. */
static lc_status fit_equalisers(candidate *link, throughput_option *option, lc_error *error)
{
    static const char *const keys[] = {"rx.dfe", "tx.deemphasis"};
    lc_status status = find_coding(link, option, error);
    for (size_t i = 0; i < COUNT_OF(keys) && status == LC_ERROR_USAGE; i++) {
        settings_remove(&link->channel->values, keys[i]);
        status = find_coding(link, option, error);
    }
    return status;
}

/* The clock lies at the edge, so that as many data lanes as can be are neighbours. */
static lc_status check_lanes(arena *memory, const candidate *link, const throughput_option *option,
                             size_t lanes, lc_result **result, lc_error *error)
{
    const short_text count = number_format((double)lanes, 0);
    for (size_t i = 0; i < link->channel->count; i++) {
        const char *key = arena_format(memory, "%s.lanes", link->channel->segments[i].name);
        TRY(lc_channel_set(link->channel, key, count.text, error));
    }
    const trial_bench bench = {.channel = link->channel, .cache = link->cache};
    const short_text rate = parameter_serialise(&link->rate, option->symbol_rate);
    const change changes[] = {{"rate", rate.text, NULL}, {"clock", "1", NULL}};
    const bool has_clock = option->has_clock_lane && lanes > 1;
    return trial_run(&bench, changes, has_clock ? 2 : 1, TRIAL_SCREENED, result, error);
}

static void note_eye(arena *memory, const lc_result *result, throughput_option *option)
{
    const eye_result *eye = result->eye;
    if (!eye || eye->incomplete) {
        return;
    }
    const eye_metrics *worst = &eye->lanes[eye->worst_lane];
    option->eye_ratio = worst->mask_ratio;
    buffer words = {0};
    equaliser_describe(&eye->equaliser, &words);
    option->equaliser = buffer_keep(&words, memory);
}

/* What fails alone fails among neighbours too, and one lane is far quicker to check. */
static lc_status try_lanes(lc_solution *solution, const candidate *link, throughput_option *option,
                           lc_error *error)
{
    const size_t lanes = option->lanes + option->has_clock_lane;
    option->wires = lanes * signalling_wires(option->signalling);
    option->simulated_lanes = 1;
    lc_result *result = NULL;
    TRY(check_lanes(&solution->memory, link, option, 1, &result, error));
    if (lanes > 1 && result->verdict != LC_VERDICT_FAIL) {
        lc_result_free(result);
        option->simulated_lanes = lanes < MOST_SIMULATED_LANES ? lanes : MOST_SIMULATED_LANES;
        TRY(check_lanes(&solution->memory, link, option, option->simulated_lanes, &result, error));
    }
    option->outcome = trial_outcome_of(&solution->memory, result);
    if (result->verdict == LC_VERDICT_PASS) {
        note_eye(&solution->memory, result, option);
        caveats_list(result, &solution->caveats);
        notes_add_all(&solution->warnings, NULL, &result->warnings);
    }
    lc_result_free(result);
    return LC_OK;
}

static lc_status find_fewest_lanes(lc_solution *solution, const candidate *link,
                                   throughput_option *option, lc_error *error)
{
    const double symbols = solution->throughput.throughput_bps / link->payload_per_symbol;
    for (size_t lanes = 1; lanes <= MOST_DATA_LANES; lanes++) {
        const double needed = symbols / (double)lanes * (1 - 1e-12);
        if (needed > link->rate.most) {
            continue;
        }
        option->lanes = lanes;
        option->symbol_rate = parameter_next(&link->rate, needed);
        option->rate_bps = option->symbol_rate * signalling_bits_per_symbol(option->signalling);
        TRY(try_lanes(solution, link, option, error));
        if (option->outcome.verdict == LC_VERDICT_PASS || needed <= link->rate.least) {
            break;
        }
    }
    if (option->lanes == 0) {
        option->outcome.refusal =
            arena_format(&solution->memory, "it would take more than %d lanes at %s",
                         MOST_DATA_LANES, parameter_show(&link->rate, link->rate.most).text);
    }
    return LC_OK;
}

static lc_status weigh(lc_solution *solution, candidate *link, throughput_option *option,
                       lc_error *error)
{
    arena *memory = &solution->memory;
    profile_set profiles;
    TRY(adapt(memory, link->channel, option->signalling, &profiles, error));
    option->profile = profiles.items[0].name;
    for (size_t i = 1; i < profiles.count; i++) {
        option->profile = arena_format(memory, "%s,%s", option->profile, profiles.items[i].name);
    }
    TRY(parameter_find(memory, link->channel, &profiles, "rate", SOLUTION_DIGITS, &link->rate,
                       error));
    lc_error cause;
    if (fit_equalisers(link, option, &cause) != LC_OK) {
        option->outcome = (trial_outcome){.verdict = LC_VERDICT_ERROR,
                                          .refusal = arena_text(memory, cause.message)};
        return LC_OK;
    }
    return find_fewest_lanes(solution, link, option, error);
}

static lc_status conclude(lc_solution *solution, lc_error *error)
{
    const throughput_option *options = solution->throughput.options;
    size_t refused = 0;
    for (size_t kind = 0; kind < SIGNALLING_KINDS; kind++) {
        const lc_verdict verdict = options[kind].outcome.verdict;
        refused += verdict == LC_VERDICT_ERROR;
        if (verdict == LC_VERDICT_PASS) {
            solution->verdict = verdict;
            solution->value = fmin(solution->value, (double)options[kind].wires);
        } else if (verdict == LC_VERDICT_INCOMPLETE && solution->verdict != LC_VERDICT_PASS) {
            solution->verdict = verdict;
        }
    }
    if (refused == SIGNALLING_KINDS) {
        return error_set(error, LC_ERROR_USAGE, "%s", options[0].outcome.refusal);
    }
    return LC_OK;
}

static lc_status solve(const lc_channel *channel, const char *throughput, lc_solution *solution,
                       lc_error *error)
{
    quantity total;
    TRY(error_within(quantity_parse(throughput, DIMENSION_BIT_RATE, &total, error), error,
                     "throughput"));
    if (!(total.value > 0)) {
        return error_set(error, LC_ERROR_USAGE, "throughput: it must be above 0");
    }
    solution->throughput.throughput_bps = total.value;
    candidate link = {0};
    TRY(require_models(channel, error));
    lc_status status = channel_cache_create(&link.cache, error);
    for (size_t kind = 0; kind < SIGNALLING_KINDS && status == LC_OK; kind++) {
        throughput_option *option = &solution->throughput.options[kind];
        *option = (throughput_option){
            .signalling = (signalling)kind, .outcome.verdict = LC_VERDICT_FAIL, .eye_ratio = NAN};
        status = channel_copy(channel, &link.channel, error);
        status = status == LC_OK ? weigh(solution, &link, option, error) : status;
        lc_channel_free(link.channel);
    }
    channel_cache_free(link.cache);
    return status == LC_OK ? conclude(solution, error) : status;
}

lc_status lc_solve_throughput(const lc_channel *channel, const char *throughput,
                              lc_solution **solution, lc_error *error)
{
    REQUIRE_OUTPUT(solution);
    REQUIRE(channel);
    REQUIRE(throughput);
    TRY(solution_create(SOLUTION_THROUGHPUT, channel, solution, error));
    return solution_finish(solve(channel, throughput, *solution, error), solution, error);
}
