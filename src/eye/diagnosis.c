#include "eye/diagnosis.h"

#include <math.h>

static eye_fault fault_of(const eye_metrics *eye, const eye_mask *mask)
{
    if (eye->mask_ratio >= 1) {
        return EYE_FAULT_NONE;
    }
    if (eye->height_v < mask->height || eye->width_ui < mask->width) {
        return EYE_FAULT_TOO_SMALL;
    }
    if (eye->clock_height_v < mask->height || eye->clock_height_v <= 0) {
        return EYE_FAULT_CLOCK;
    }
    if (eye->skewless_ratio >= 1) {
        return EYE_FAULT_SKEW;
    }
    return eye->centred_ratio >= 1 ? EYE_FAULT_OFF_CENTRE : EYE_FAULT_SHAPE;
}

static const char *describe_skew(arena *memory, const eye_request *request,
                                 const eye_result *result)
{
    const eye_metrics *eye = &result->lanes[result->worst_lane];
    const double skew = fabs(eye->clock_skew_ui);
    const bool deskews = request->mask.deskewed || request->ends->deskew_given;
    const short_text range = number_format(request->ends->deskew_ui, 3);
    return arena_format(memory,
                        "lane %zu arrives %s UI (%s) %s its clock, and %s; without the skew the "
                        "mask would fit %s times",
                        result->worst_lane + 1, number_format(skew, 3).text,
                        quantity_show(skew / request->ends->symbol_rate, DIMENSION_TIME).text,
                        eye->clock_skew_ui > 0 ? "after" : "before",
                        deskews
                            ? arena_format(memory, "rx.deskew removes at most %s UI", range.text)
                            : "the receiver does not deskew",
                        number_fixed(eye->skewless_ratio, 2).text);
}

static const char *describe(arena *memory, const eye_request *request, const eye_result *result)
{
    const eye_metrics *eye = &result->lanes[result->worst_lane];
    switch (result->fault) {
    case EYE_FAULT_CLOCK:
        return arena_format(memory,
                            "the clock on lane %zu opens by only %s, less than the mask's height",
                            request->clock_lane + 1,
                            quantity_show(fmax(eye->clock_height_v, 0), DIMENSION_VOLTAGE).text);
    case EYE_FAULT_SKEW:
        return describe_skew(memory, request, result);
    case EYE_FAULT_OFF_CENTRE:
        return arena_format(
            memory, "the %s samples away from the eye's centre, where the mask would fit %s times",
            transceiver_has_cdr(request->ends) ? "CDR" : "clock",
            number_fixed(eye->centred_ratio, 2).text);
    case EYE_FAULT_SHAPE:
        return request->mask.shape == MASK_RECTANGLE
                   ? "the eye is higher and wider than the mask, but its sloping edges cut the "
                     "mask's corners"
                   : "the eye is higher and wider than the mask, but asymmetric, so that an edge "
                     "cuts into the mask";
    default:
        return NULL;
    }
}

void eye_diagnose(arena *memory, const eye_request *request, eye_result *result)
{
    result->fault = fault_of(&result->lanes[result->worst_lane], &request->mask);
    result->reason = describe(memory, request, result);
}
