/* An equaliser's setting to and from words. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "eye/transceiver/equaliser.h"
#include "eye/transceiver/transceiver.h"

static const key_spec ctle_parts[] = {
    {.name = "gain", .type = KEY_QUANTITY, .ranges = {{DIMENSION_DECIBEL, -40, 20}}},
    {.name = "zero", .type = KEY_QUANTITY, .ranges = {{DIMENSION_FREQUENCY, 1e6, 1e12}}},
    {.name = "pole1", .type = KEY_QUANTITY, .ranges = {{DIMENSION_FREQUENCY, 1e6, 1e12}}},
    {.name = "pole2", .type = KEY_QUANTITY, .ranges = {{DIMENSION_FREQUENCY, 1e6, 1e12}}},
    {.name = "shelf", .type = KEY_QUANTITY, .ranges = {{DIMENSION_DECIBEL, -20, 0}}},
    {.name = "shelf_pole", .type = KEY_QUANTITY, .ranges = {{DIMENSION_FREQUENCY, 1e6, 1e12}}},
};

static lc_status refuse_ctle(const char *text, lc_error *error)
{
    return error_set(error, LC_ERROR_USAGE,
                     "'%s' is not a CTLE; give off, auto, or each part once, as in "
                     "gain=-6dB,zero=1GHz,pole1=2GHz,pole2=9GHz (and shelf=-2dB,shelf_pole=100MHz "
                     "for a second stage)",
                     text);
}

lc_status ctle_parse(const char *text, equaliser_choice *choice, lc_error *error)
{
    const key_table table = {ctle_parts, COUNT_OF(ctle_parts)};
    double values[] = {NAN, NAN, NAN, NAN, NAN, NAN};
    const char *rest = text;
    for (size_t count = 0; count < COUNT_OF(values) && *rest != '\0'; count++) {
        char part[96] = "";
        rest += strspn(rest, ", ");
        const size_t length = strcspn(rest, ",");
        memcpy(part, rest, length < sizeof part ? length : 0);
        rest += length;
        char *equals = strchr(part, '=');
        if (equals == NULL) {
            return refuse_ctle(text, error);
        }
        *equals = '\0';
        const key_spec *key = NULL;
        key_value value;
        TRY(key_require(&table, 1, part, &key, error));
        TRY(key_parse(key, equals + 1, &value, error));
        if (!isnan(values[key - ctle_parts])) {
            return refuse_ctle(text, error);
        }
        values[key - ctle_parts] = value.amount.value;
    }
    if (*rest != '\0' || isnan(values[0] + values[1] + values[2] + values[3]) ||
        isnan(values[4]) != isnan(values[5])) {
        return refuse_ctle(text, error);
    }
    choice->has_ctle = true;
    choice->ctle_gain_db = values[0];
    choice->ctle_zero_hz = values[1];
    choice->ctle_pole1_hz = values[2];
    choice->ctle_pole2_hz = values[3];
    choice->ctle_shelf_db = isnan(values[4]) ? 0 : values[4];
    choice->ctle_shelf_hz = isnan(values[5]) ? 0 : values[5];
    return LC_OK;
}

/* Replaces the value, and keeps whether it was the user who set the key. */
static lc_status record(settings *values, const char *name, const char *text, lc_error *error)
{
    const key_spec *key = key_find(&transceiver_keys, name);
    return settings_given(values, name) ? settings_set(values, key, text, error)
                                        : settings_default(values, key, text, error);
}

lc_status equaliser_record(const equaliser_choice *choice, settings *values, lc_error *error)
{
    char ctle[8 * sizeof(short_text)] = "off";
    if (choice->has_ctle) {
        snprintf(ctle, sizeof ctle, "gain=%s,zero=%s,pole1=%s,pole2=%s",
                 quantity_serialise(choice->ctle_gain_db, DIMENSION_DECIBEL).text,
                 quantity_serialise(choice->ctle_zero_hz, DIMENSION_FREQUENCY).text,
                 quantity_serialise(choice->ctle_pole1_hz, DIMENSION_FREQUENCY).text,
                 quantity_serialise(choice->ctle_pole2_hz, DIMENSION_FREQUENCY).text);
    }
    if (choice->ctle_shelf_hz > 0) {
        const size_t used = strlen(ctle);
        snprintf(ctle + used, sizeof ctle - used, ",shelf=%s,shelf_pole=%s",
                 quantity_serialise(choice->ctle_shelf_db, DIMENSION_DECIBEL).text,
                 quantity_serialise(choice->ctle_shelf_hz, DIMENSION_FREQUENCY).text);
    }
    const short_text deemphasis = quantity_serialise(choice->deemphasis_db, DIMENSION_DECIBEL);
    TRY(record(values, "tx.deemphasis", choice->deemphasis_db > 0 ? deemphasis.text : "off",
               error));
    TRY(record(values, "rx.ctle", ctle, error));
    return record(values, "rx.dfe", number_fixed((double)choice->dfe_taps, 0).text, error);
}

void equaliser_describe(const equaliser_choice *choice, buffer *out)
{
    const bool has_deemphasis = choice->deemphasis_db > 0;
    const bool has_dfe = choice->dfe_taps > 0;
    if (!equaliser_is_on(choice)) {
        buffer_add(out, "no equaliser");
    }
    if (has_deemphasis) {
        buffer_format(out, "%s dB de-emphasis", number_format(choice->deemphasis_db, 3).text);
    }
    if (choice->has_ctle) {
        const char *joint = has_dfe ? ", " : " and ";
        buffer_format(out, "%sa CTLE of %s dB at DC", has_deemphasis ? joint : "",
                      number_format(choice->ctle_gain_db + choice->ctle_shelf_db, 3).text);
    }
    if (has_dfe) {
        buffer_format(out, "%s%zu DFE tap%s", has_deemphasis || choice->has_ctle ? " and " : "",
                      choice->dfe_taps, choice->dfe_taps == 1 ? "" : "s");
    }
}
