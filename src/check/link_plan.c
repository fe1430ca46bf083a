#include "check/link_plan.h"

#include <math.h>

#include "check/check.h"
#include "check/profile/inheritance.h"

lc_status plan_load_profiles(arena *memory, const lc_channel *channel, link_plan *plan,
                             lc_error *error)
{
    *plan = (link_plan){0};
    TRY(profile_set_load(memory, channel, &plan->profiles, error));
    plan->signalling = plan->profiles.items[0].signalling;
    return LC_OK;
}

lc_status plan_named_wires(const lc_channel *channel, size_t *wires_per_lane, lc_error *error)
{
    *wires_per_lane = 0;
    if (!settings_given(&channel->values, "profile")) {
        return LC_OK;
    }
    arena memory = {0};
    link_plan plan;
    const lc_status status = plan_load_profiles(&memory, channel, &plan, error);
    *wires_per_lane = signalling_wires(plan.signalling);
    arena_free(&memory);
    return status;
}

static lc_status refuse_unit(const profile *limits, quantity rate, lc_error *error)
{
    const short_text typed = quantity_show(rate.value, rate.dimension);
    if (limits->signalling == SIGNALLING_DPHY) {
        return error_set(error, LC_ERROR_USAGE,
                         "%s is a C-PHY rate, but %s is a D-PHY profile; give the rate in Gbps, "
                         "or use --profile cphy",
                         typed.text, limits->name);
    }
    const double symbols = rate.value / signalling_bits_per_symbol(limits->signalling);
    return error_set(error, LC_ERROR_USAGE,
                     "%s takes the symbol rate, in Gsps; a trio carries %s at %s", limits->name,
                     typed.text, quantity_show(symbols, DIMENSION_SYMBOL_RATE).text);
}

static lc_status check_rate(const profile *limits, quantity rate, lc_error *error)
{
    const dimension unit = profile_rate_dimension(limits);
    if (rate.dimension != unit) {
        return refuse_unit(limits, rate, error);
    }
    if (rate.value < limits->least_rate * (1 - 1e-12) ||
        rate.value > limits->most_rate * (1 + 1e-12)) {
        return error_set(error, LC_ERROR_USAGE,
                         "the profile %s covers %s to %s, not %s; change the rate, or see "
                         "`lanecheck profiles` for another",
                         limits->name, quantity_show(limits->least_rate, unit).text,
                         quantity_show(limits->most_rate, unit).text,
                         quantity_show(rate.value, unit).text);
    }
    return LC_OK;
}

static lc_status check_eye_exists(const link_plan *plan, lc_error *error)
{
    for (size_t p = 0; p < plan->profiles.count; p++) {
        for (size_t i = 0; i < plan->profiles.items[p].rule_count; i++) {
            if (measure_is_waveform(plan->profiles.items[p].rules[i].measure)) {
                return LC_OK;
            }
        }
    }
    return error_set(error, LC_ERROR_USAGE,
                     "the profile %s has no eye mask; add one to it, or name %s beside it",
                     plan->profiles.items[0].name, signalling_names[plan->signalling]);
}

/* A lane sends a bit, or in C-PHY a symbol, on each edge of the link frequency. */
static lc_status resolve_rate(settings *values, const link_plan *plan, quantity *rate,
                              lc_error *error)
{
    const setting *given = link_rate_setting(values);
    if (!given) {
        return error_set(error, LC_ERROR_USAGE,
                         "the channel has no rate; add --rate %s, or `rate:` in its file",
                         plan->signalling == SIGNALLING_DPHY ? "2.5Gbps" : "2.5Gsps");
    }
    *rate = given->value.amount;
    if (rate->dimension != DIMENSION_FREQUENCY) {
        if (quantity_ends_in_prefix(given->text)) {
            rate->dimension = profile_rate_dimension(&plan->profiles.items[0]);
        }
        return LC_OK;
    }
    *rate = (quantity){2 * rate->value, profile_rate_dimension(&plan->profiles.items[0])};
    return settings_default(values, key_find(&link_keys, "rate"),
                            quantity_serialise(rate->value, rate->dimension).text, error);
}

lc_status plan_resolve(arena *memory, const settings *typed, settings *values, link_plan *plan,
                       notes *warnings, lc_error *error)
{
    quantity rate;
    TRY(settings_copy(typed, values, error));
    TRY(profiles_apply_values(plan->profiles.items, plan->profiles.count, typed, values, error));
    TRY(resolve_rate(values, plan, &rate, error));
    for (size_t i = 0; i < plan->profiles.count; i++) {
        TRY(check_rate(&plan->profiles.items[i], rate, error));
    }
    TRY(settings_add_fallbacks(values, &link_keys, error));
    plan->rate = rate.value;
    plan->scope = (check_scope)settings_word(values, "checks");
    plan->strict = settings_flag(values, "strict");
    TRY(waivers_parse(memory, settings_text(values, "waive"), &plan->profiles, &plan->waivers,
                      error));
    if (plan->scope == SCOPE_EYE) {
        TRY(check_eye_exists(plan, error));
    }
    TRY(transceiver_resolve(plan->signalling, plan->rate, values, &plan->ends, warnings, error));
    return low_power_resolve(plan->ends.mode, values, &plan->driver, warnings, error);
}

lc_status check_settings(const lc_channel *channel, lc_error *error)
{
    arena memory = {0};
    settings values = {0};
    link_plan plan;
    lc_status status = plan_load_profiles(&memory, channel, &plan, error);
    if (status == LC_OK && link_rate_setting(&channel->values)) {
        status = plan_resolve(&memory, &channel->values, &values, &plan, NULL, error);
    }
    settings_free(&values);
    arena_free(&memory);
    return status;
}
