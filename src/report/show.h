/* How a result's numbers and words read, alike in text, plots and pages. */
#ifndef REPORT_SHOW_H
#define REPORT_SHOW_H

#include "base/buffer.h"
#include "check/result.h"

/* The meaning of a colour, in a terminal or on the page. */
typedef enum tint {
    TINT_NONE,
    TINT_GOOD,
    TINT_BAD,
    TINT_DOUBT,
    TINT_FAINT,
    TINT_STRONG
} tint;

/* In a check's unit, or "bps" or "UI": "-17.2 dB", "1.875 GHz", "1.42". Empty for NAN. */
short_text show_amount(double value, const char *unit);
/* Likewise with its sign, and never rounded to zero: "+5.20 dB", "-0.003 dB". */
short_text show_margin(double margin, const char *unit);
/* "2.5 Gbps", or for C-PHY "2.5 Gsps". */
short_text show_rate(signalling kind, double symbol_rate);
/* "212 mV by 0.66 UI", or "closed (-12 mV)". Empty if the height is NAN. */
short_text show_opening(double height_v, double width_ui);
/* "diamond" or "rectangle". */
const char *show_mask_shape(mask_shape shape);
/* "1e-12". */
short_text show_ber(double ber);
/* "D-PHY", "C-PHY" or "18-state C-PHY". */
const char *show_signalling(signalling kind);
/* "PASS", "FAIL", "ERROR" or "INCOMPLETE". */
const char *show_verdict(lc_verdict verdict);
/* "" for one, else "s". */
const char *show_plural(size_t count);

/* "the signal gets through", or "the limits are met, apart from 1 waived". */
void show_answer(const lc_result *result, bool of_signal, buffer *out);

/* "1 failed, 7 passed, 2 skipped; 1 caveat". */
void show_summary(const lc_result *result, buffer *out);
/* "length=80mm width=5mil", without the keys in the NULL-ended `except`. */
void show_settings(const settings *values, const char *const *except, buffer *out);

tint tint_of_status(lc_check_status status);
tint tint_of_verdict(lc_verdict verdict);

#endif
