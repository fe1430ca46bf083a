#include "solve/search_parameter.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"

/* Near zero, values closer than this share of the range are not told apart. */
#define FINEST_SHARE 1e-7

static const key_range *range_in(const key_spec *key, dimension kind)
{
    return kind != 0 && key->ranges[1].dimension == kind ? &key->ranges[1] : &key->ranges[0];
}

static void take_range(search_parameter *parameter, const key_range *range)
{
    if (parameter->dimension != range->dimension) {
        parameter->present = NAN;
    }
    parameter->dimension = range->dimension;
    parameter->least = range->least;
    parameter->most = range->most;
}

bool parameter_is(const search_parameter *parameter, const char *key)
{
    return words_equal(parameter->key->name, key);
}

lc_status parameter_find(arena *memory, const lc_channel *channel, const profile_set *profiles,
                         const char *name, int digits, search_parameter *found, lc_error *error)
{
    *found = (search_parameter){.present = NAN, .digits = digits};
    TRY(channel_find_key(channel, name, &found->key, &found->owner, error));
    if (found->key->type != KEY_QUANTITY && found->key->type != KEY_COUNT) {
        return error_set(error, LC_ERROR_USAGE,
                         "%s is not a number, so it cannot be solved for; try its values with "
                         "`lanecheck sweep --vary`",
                         name);
    }
    if (parameter_is(found, "link_frequency")) {
        return error_set(error, LC_ERROR_USAGE,
                         "use --for rate; the link frequency is half of the rate that it finds");
    }
    const segment_spec *owner = found->owner;
    found->name =
        owner ? arena_format(memory, "%s.%s", owner->name, found->key->name) : found->key->name;
    const setting *given =
        settings_find(owner ? &owner->values : &channel->values, found->key->name);
    if (given && given->value.word < 0) {
        found->present = given->value.amount.value;
        found->dimension = given->value.amount.dimension;
    }
    if (parameter_is(found, "rate")) {
        const key_range rates = profile_set_rates(profiles);
        take_range(found, &rates);
    } else {
        take_range(found, range_in(found->key, found->dimension));
    }
    return arena_status(memory, error);
}

static lc_status parse_bound(const search_parameter *parameter, const char *text, quantity *bound,
                             lc_error *error)
{
    key_value value;
    TRY(key_parse(parameter->key, text, &value, error));
    *bound = value.amount;
    return value.word < 0 ? LC_OK : error_set(error, LC_ERROR_USAGE, "'%s' is no number", text);
}

static lc_status parse_bounds(const search_parameter *parameter, const char *within,
                              quantity bounds[2], lc_error *error)
{
    const char *colon = strchr(within, ':');
    short_text low = {{0}};
    if (!colon || (size_t)(colon - within) >= sizeof low.text) {
        return error_set(error, LC_ERROR_USAGE, "'%s' is not a range; give LOW:HIGH, as in 20mm:1m",
                         within);
    }
    memcpy(low.text, within, (size_t)(colon - within));
    TRY(parse_bound(parameter, low.text, &bounds[0], error));
    TRY(parse_bound(parameter, colon + 1, &bounds[1], error));
    const bool alike = bounds[0].dimension == bounds[1].dimension || bounds[0].value == 0;
    if (!alike || !(bounds[0].value < bounds[1].value)) {
        return error_set(error, LC_ERROR_USAGE,
                         "the range '%s' must go from a lower to a higher value of the same kind",
                         within);
    }
    return LC_OK;
}

lc_status parameter_confine(search_parameter *parameter, const char *within, lc_error *error)
{
    quantity bounds[2];
    TRY(parse_bounds(parameter, within, bounds, error));
    key_range range = {bounds[1].dimension, bounds[0].value, bounds[1].value};
    if (parameter_is(parameter, "rate")) {
        range.least = fmax(range.least, parameter->least);
        range.most = fmin(range.most, parameter->most);
        if (range.dimension != parameter->dimension || !(range.least <= range.most)) {
            return error_set(error, LC_ERROR_USAGE,
                             "the range '%s' is outside the profile's, %s to %s", within,
                             parameter_show(parameter, parameter->least).text,
                             parameter_show(parameter, parameter->most).text);
        }
    }
    take_range(parameter, &range);
    return LC_OK;
}

static double to_digits(const search_parameter *parameter, double value)
{
    if (parameter->key->type == KEY_COUNT) {
        return round(value);
    }
    return number_round(value, parameter->digits);
}

/* The size of the last digit. */
static double step_at(const search_parameter *parameter, double value)
{
    if (parameter->key->type == KEY_COUNT) {
        return 1;
    }
    const double step = pow(10, floor(log10(fabs(value)) + 1e-12) + 1 - parameter->digits);
    const bool reaches_zero = !(parameter->least > 0);
    return reaches_zero ? fmax(step, FINEST_SHARE * (parameter->most - parameter->least)) : step;
}

double parameter_round(const search_parameter *parameter, double value)
{
    const double rounded =
        to_digits(parameter, fmin(fmax(value, parameter->least), parameter->most));
    const double inward = (rounded < parameter->least) - (rounded > parameter->most);
    const double moved = to_digits(parameter, rounded + inward * step_at(parameter, rounded));
    return fmin(fmax(moved, parameter->least), parameter->most);
}

double parameter_next(const search_parameter *parameter, double value)
{
    const double rounded = parameter_round(parameter, value);
    return rounded > value ? rounded
                           : parameter_round(parameter, rounded + step_at(parameter, rounded));
}

double parameter_between(const search_parameter *parameter, double from, double to, double share)
{
    const double low = fmin(from, to);
    const double high = fmax(from, to);
    const double least = low + step_at(parameter, low);
    const double most = high - step_at(parameter, high);
    const double chosen =
        parameter_round(parameter, fmax(fmin(from + share * (to - from), most), least));
    return chosen > low && chosen < high ? chosen : NAN;
}

short_text parameter_serialise(const search_parameter *parameter, double value)
{
    return quantity_serialise(value, parameter->dimension);
}

short_text parameter_show(const search_parameter *parameter, double value)
{
    return quantity_show(value, parameter->dimension);
}
