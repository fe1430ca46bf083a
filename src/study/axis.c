#include "study/axis.h"

#include <math.h>
#include <string.h>

#include "base/bounds.h"

/* Finer than any part is made, and short enough to read. */
enum {
    DRAWN_DIGITS = 5
};

static char *trimmed(arena *memory, const char *start, size_t length)
{
    for (; length > 0 && *start == ' '; length--) {
        start++;
    }
    while (length > 0 && start[length - 1] == ' ') {
        length--;
    }
    return arena_format(memory, "%.*s", (int)length, start);
}

static bool takes_numbers(const key_spec *key)
{
    return key->type == KEY_QUANTITY || key->type == KEY_COUNT;
}

/* Points such as "20dB/m@1GHz+55dB/m@5GHz". */
static bool is_loss_curve(const key_spec *key, const char *text)
{
    double first;
    return !takes_numbers(key) && strchr(text, '@') &&
           number_parse(text, text + strlen(text), &first);
}

static lc_status read_amount(const key_spec *key, const char *text, quantity *amount,
                             lc_error *error)
{
    key_value value;
    TRY(key_parse(key, text, &value, error));
    if (!takes_numbers(key) || isnan(value.amount.value)) {
        return error_set(error, LC_ERROR_USAGE,
                         "\"%s\" is not a quantity; list such values with commas", text);
    }
    *amount = value.amount;
    return LC_OK;
}

static lc_status parse_range(axis *made, const char *text, axis_span *span, lc_error *error)
{
    const char *colon = strchr(text, ':');
    const char *second = strchr(colon + 1, ':');
    if (!second || strchr(second + 1, ':')) {
        return error_set(error, LC_ERROR_USAGE, "a range is first:last:step, not \"%s\"", text);
    }
    quantity last, step;
    TRY(read_amount(made->key, trimmed(&made->memory, text, (size_t)(colon - text)), &span->first,
                    error));
    TRY(read_amount(made->key, trimmed(&made->memory, colon + 1, (size_t)(second - colon - 1)),
                    &last, error));
    if (last.dimension != span->first.dimension) {
        return error_set(error, LC_ERROR_USAGE, "the ends of \"%s\" are in different units", text);
    }
    TRY(error_within(quantity_parse(second + 1, last.dimension, &step, error), error, "the step"));
    if (step.value == 0 || (made->key->type == KEY_COUNT && step.value != round(step.value))) {
        return error_set(error, LC_ERROR_USAGE, "\"%s\" cannot be a step of this key", second + 1);
    }
    span->step = copysign(step.value, last.value - span->first.value);
    /* The slack keeps a last value that rounding would put just out of reach. */
    const double count = floor((last.value - span->first.value) / span->step + 1e-9) + 1;
    if (!(count <= MAX_SWEEP_SIZE)) {
        return error_set(error, LC_ERROR_LIMIT,
                         "\"%s\" has %s values, past the limit of %d; use a larger step", text,
                         number_format(count, 9).text, MAX_SWEEP_SIZE);
    }
    span->count = (size_t)count;
    return LC_OK;
}

static lc_status parse_list(axis *made, const char *text, lc_error *error)
{
    size_t count = 1;
    for (const char *at = text; *at; at++) {
        count += *at == ',';
    }
    made->spans = arena_array(&made->memory, count, sizeof *made->spans);
    for (; made->span_count < count; made->span_count++) {
        const size_t length = strcspn(text, ",");
        const char *item = trimmed(&made->memory, text, length);
        TRY(arena_status(&made->memory, error));
        axis_span *span = &made->spans[made->span_count];
        if (takes_numbers(made->key) && strchr(item, ':')) {
            TRY(parse_range(made, item, span, error));
        } else {
            key_value value;
            TRY(key_parse(made->key, item, &value, error));
            *span = (axis_span){.text = item, .first = value.amount, .count = 1};
            span->first.value = takes_numbers(made->key) ? value.amount.value : NAN;
        }
        made->count += span->count;
        text += length + 1;
    }
    return LC_OK;
}

static lc_status parse_tolerance(axis *made, const char *nominal, const char *spread,
                                 lc_error *error)
{
    made->nominal_text = nominal;
    made->nominal = (quantity){.value = 1};
    if (!is_loss_curve(made->key, nominal)) {
        TRY(read_amount(made->key, nominal, &made->nominal, error));
    }
    quantity size;
    TRY(error_within(
        quantity_parse(spread, made->nominal.dimension | DIMENSION_FRACTION, &size, error), error,
        "the tolerance"));
    made->tolerance =
        fabs(size.dimension == DIMENSION_FRACTION ? size.value * made->nominal.value : size.value);
    if (!(made->tolerance > 0)) {
        return error_set(error, LC_ERROR_USAGE, "%s+-%s leaves nothing to vary", nominal, spread);
    }
    for (int end = -1; end <= 1; end += 2) {
        key_value value;
        const char *text = axis_value_within(&made->memory, made, end).text;
        TRY(error_within(key_parse(made->key, text, &value, error), error,
                         "at the end of the tolerance"));
    }
    return LC_OK;
}

static lc_status parse_values(axis *made, const char *text, lc_error *error)
{
    static const char *const signs[] = {"+-", "+/-", "\xC2\xB1"};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        const char *sign = strstr(text, signs[i]);
        if (sign) {
            return parse_tolerance(made, trimmed(&made->memory, text, (size_t)(sign - text)),
                                   sign + strlen(signs[i]), error);
        }
    }
    return parse_list(made, text, error);
}

lc_status axis_parse(const lc_channel *channel, const char *text, axis *made, lc_error *error)
{
    *made = (axis){0};
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || !equals[1]) {
        return error_set(error, LC_ERROR_USAGE,
                         "vary takes KEY=a,b,c, KEY=first:last:step or KEY=100mm+-10%%, not \"%s\"",
                         text);
    }
    made->name = trimmed(&made->memory, text, (size_t)(equals - text));
    TRY(channel_find_key(channel, made->name, &made->key, &made->owner, error));
    TRY(error_within(parse_values(made, equals + 1, error), error,
                     arena_format(&made->memory, "varying %s", made->name)));
    return arena_status(&made->memory, error);
}

void axis_free(axis *varied)
{
    arena_free(&varied->memory);
}

static axis_value serialised(arena *memory, double value, dimension kind)
{
    return (axis_value){arena_text(memory, quantity_serialise(value, kind).text), value};
}

axis_value axis_value_at(arena *memory, const axis *varied, size_t index)
{
    const axis_span *span = varied->spans;
    for (; index >= span->count; span++) {
        index -= span->count;
    }
    if (span->text) {
        return (axis_value){span->text, span->first.value};
    }
    const double value = span->first.value + (double)index * span->step;
    const bool is_zero = index > 0 && fabs(value) < 1e-9 * fabs(span->step);
    return serialised(memory, is_zero ? 0 : number_round(value, 12), span->first.dimension);
}

/* Scales the number that each point starts with. The value's number is the first point's. */
static axis_value scaled_curve(arena *memory, const char *curve, double factor)
{
    axis_value scaled = {"", NAN};
    const char *end = curve + strlen(curve);
    double loss;
    for (const char *unit; (unit = number_parse(curve, end, &loss)) != NULL;) {
        const char *at = unit + strcspn(unit, "@");
        double frequency;
        const char *next = *at ? number_parse(at + 1, end, &frequency) : NULL;
        curve = next ? next + strcspn(next, "+") : end;
        curve += *curve == '+';
        curve += strspn(curve, " ");
        loss = number_round(loss * factor, DRAWN_DIGITS);
        scaled.number = isnan(scaled.number) ? loss : scaled.number;
        scaled.text = arena_format(memory, "%s%s%.*s", scaled.text, number_format(loss, 0).text,
                                   (int)(curve - unit), unit);
    }
    return scaled;
}

axis_value axis_value_within(arena *memory, const axis *varied, double offset)
{
    const double value = varied->nominal.value + offset * varied->tolerance;
    if (!takes_numbers(varied->key)) {
        return scaled_curve(memory, varied->nominal_text, value);
    }
    if (varied->key->type == KEY_COUNT) {
        return serialised(memory, round(value), varied->nominal.dimension);
    }
    /* A tolerance that is narrow beside its nominal needs more digits. */
    const double narrowness = log10(fmax(1, fabs(varied->nominal.value) / varied->tolerance));
    const int digits = (int)fmin(12, DRAWN_DIGITS - 2 + ceil(fmax(narrowness, 2) - 1e-9));
    return serialised(memory, number_round(value, digits), varied->nominal.dimension);
}
