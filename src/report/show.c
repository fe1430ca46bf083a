#include "report/show.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text/words.h"

enum {
    MARGIN_DIGITS = 3
};

/* A shorter time is what rounding leaves of a difference of two equal delays. */
static const double SHORTEST_TIME = 1e-15;

static short_text joined(const char *first, const char *second)
{
    short_text whole;
    snprintf(whole.text, sizeof whole.text, "%.23s%.23s", first, second);
    return whole;
}

static short_text with_decimals(double value, const char *suffix, bool is_margin)
{
    const bool vanishes = value != 0 && fabs(value) < 0.005;
    const short_text number = is_margin && vanishes
                                  ? number_format(value, 1)
                                  : number_fixed(value, fabs(value) < 9.995 ? 2 : 1);
    return joined(number.text, suffix);
}

static short_text in_unit(double value, const char *unit, bool is_margin)
{
    static const struct {
        const char *unit;
        dimension kind;
        int digits;
    } scaled[] = {{"s", DIMENSION_TIME, 3},         {"m", DIMENSION_LENGTH, 4},
                  {"ohm", DIMENSION_RESISTANCE, 4}, {"V", DIMENSION_VOLTAGE, 3},
                  {"Hz", DIMENSION_FREQUENCY, 4},   {"sps", DIMENSION_SYMBOL_RATE, 4},
                  {"bps", DIMENSION_BIT_RATE, 4}};
    if (!isfinite(value)) {
        return (short_text){""};
    }
    if (!unit || strcmp(unit, "ratio") == 0) {
        return with_decimals(value, "", is_margin);
    }
    if (strcmp(unit, "count") == 0) {
        return number_fixed(value, 0);
    }
    for (size_t i = 0; i < COUNT_OF(scaled); i++) {
        if (strcmp(unit, scaled[i].unit) == 0) {
            return quantity_show(number_round(value, is_margin ? MARGIN_DIGITS : scaled[i].digits),
                                 scaled[i].kind);
        }
    }
    return with_decimals(value, joined(" ", unit).text, is_margin);
}

short_text show_amount(double value, const char *unit)
{
    const bool is_noise = unit && strcmp(unit, "s") == 0 && fabs(value) < SHORTEST_TIME;
    return in_unit(is_noise ? 0 : value, unit, false);
}

short_text show_margin(double margin, const char *unit)
{
    const bool is_gain = margin > 0 && isfinite(margin);
    return joined(is_gain ? "+" : "", in_unit(margin, unit, true).text);
}

short_text show_rate(signalling kind, double symbol_rate)
{
    return show_amount(symbol_rate, kind == SIGNALLING_DPHY ? "bps" : "sps");
}

short_text show_opening(double height_v, double width_ui)
{
    const short_text height = show_amount(height_v, "V");
    if (height_v <= 0) {
        return height_v < 0 ? joined(joined("closed (", height.text).text, ")")
                            : (short_text){"closed"};
    }
    if (isnan(height_v) || isnan(width_ui)) {
        return height;
    }
    return joined(joined(height.text, " by ").text, show_amount(width_ui, "UI").text);
}

const char *show_mask_shape(mask_shape shape)
{
    return shape == MASK_DIAMOND ? "diamond" : "rectangle";
}

short_text show_ber(double ber)
{
    const double exponent = floor(log10(ber) + 1e-9);
    const short_text mantissa = number_format(ber / pow(10, exponent), 3);
    return joined(joined(mantissa.text, "e").text, number_fixed(exponent, 0).text);
}

const char *show_signalling(signalling kind)
{
    static const char *const names[] = {[SIGNALLING_DPHY] = "D-PHY",
                                        [SIGNALLING_CPHY] = "C-PHY",
                                        [SIGNALLING_CPHY18] = "18-state C-PHY"};
    return names[kind];
}

const char *show_verdict(lc_verdict verdict)
{
    static const char *const words[] = {[LC_VERDICT_PASS] = "PASS",
                                        [LC_VERDICT_FAIL] = "FAIL",
                                        [LC_VERDICT_ERROR] = "ERROR",
                                        [LC_VERDICT_INCOMPLETE] = "INCOMPLETE"};
    return words[verdict];
}

const char *show_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

void show_summary(const lc_result *result, buffer *out)
{
    static const struct {
        lc_check_status status;
        const char *words;
    } order[] = {{LC_CHECK_FAIL, "failed"},   {LC_CHECK_INCOMPLETE, "incomplete"},
                 {LC_CHECK_PASS, "passed"},   {LC_CHECK_ADVICE, "with advice"},
                 {LC_CHECK_WAIVED, "waived"}, {LC_CHECK_SKIPPED, "skipped"}};
    const char *separator = "";
    for (size_t kind = 0; kind < COUNT_OF(order); kind++) {
        size_t count = 0;
        for (size_t i = 0; i < result->check_count; i++) {
            count += result->checks[i].check.status == order[kind].status;
        }
        if (count > 0 || order[kind].status == LC_CHECK_SKIPPED) {
            buffer_format(out, "%s%zu %s", separator, count, order[kind].words);
            separator = ", ";
        }
    }
    const size_t caveats = result_caveat_count(result);
    if (caveats > 0) {
        buffer_format(out, "; %zu caveat%s", caveats, show_plural(caveats));
    }
}

static const char *signal_words(partial_verdict answer)
{
    static const char *const words[] = {[LC_VERDICT_PASS] = "the signal gets through",
                                        [LC_VERDICT_FAIL] = "the signal does not get through",
                                        [LC_VERDICT_INCOMPLETE] =
                                            "the data cannot tell whether the signal gets through"};
    return answer.is_judged ? words[answer.verdict] : "the signal was not judged";
}

static const char *limits_words(partial_verdict answer)
{
    static const char *const words[] = {[LC_VERDICT_PASS] = "the limits are met",
                                        [LC_VERDICT_FAIL] = "the limits are not met",
                                        [LC_VERDICT_INCOMPLETE] =
                                            "the data cannot tell whether the limits are met"};
    return answer.is_judged ? words[answer.verdict] : "no limit was judged";
}

static size_t count_status(const lc_result *result, bool of_signal, lc_check_status status)
{
    size_t count = 0;
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        count += row->check.status == status && row->is_waveform == of_signal;
    }
    return count;
}

void show_answer(const lc_result *result, bool of_signal, buffer *out)
{
    const partial_verdict answer = of_signal ? result->signal_verdict : result->limits_verdict;
    buffer_add(out, (of_signal ? signal_words : limits_words)(answer));
    if (!answer.is_judged || answer.verdict != LC_VERDICT_PASS) {
        return;
    }
    const size_t waived = count_status(result, of_signal, LC_CHECK_WAIVED);
    const size_t advised = count_status(result, of_signal, LC_CHECK_ADVICE);
    if (waived > 0) {
        buffer_format(out, ", apart from %zu waived", waived);
    }
    if (advised > 0) {
        buffer_format(out, ", %s %zu with advice", waived > 0 ? "and" : "apart from", advised);
    }
}

void show_settings(const settings *values, const char *const *except, buffer *out)
{
    const char *separator = "";
    for (size_t i = 0; i < values->count; i++) {
        const setting *item = &values->items[i];
        if (words_find(except, item->key->name) < 0) {
            buffer_format(out, "%s%s=%s", separator, item->key->name, item->text);
            separator = " ";
        }
    }
}

tint tint_of_status(lc_check_status status)
{
    static const tint tints[] = {
        [LC_CHECK_PASS] = TINT_GOOD,        [LC_CHECK_FAIL] = TINT_BAD,
        [LC_CHECK_INCOMPLETE] = TINT_DOUBT, [LC_CHECK_SKIPPED] = TINT_FAINT,
        [LC_CHECK_ADVICE] = TINT_DOUBT,     [LC_CHECK_WAIVED] = TINT_DOUBT};
    return tints[status];
}

tint tint_of_verdict(lc_verdict verdict)
{
    return verdict == LC_VERDICT_PASS         ? TINT_GOOD
           : verdict == LC_VERDICT_INCOMPLETE ? TINT_DOUBT
                                              : TINT_BAD;
}
