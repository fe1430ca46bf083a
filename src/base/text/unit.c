#include "base/text/unit.h"

#include <math.h>
#include <string.h>

#include "base/text/words.h"

enum {
    MOST_OTHER_SPELLINGS = 4
};

typedef struct unit_row {
    unit unit;
    bool shown;
    const char *others[MOST_OTHER_SPELLINGS + 1];
} unit_row;

/* Within a dimension, the units that are shown go from small to large. */
static const unit_row UNITS[] = {
    {{"nm", DIMENSION_LENGTH, 1e-9}, false, {NULL}},
    {{"um", DIMENSION_LENGTH, 1e-6}, true, {"micron", "microns"}},
    {{"mm", DIMENSION_LENGTH, 1e-3}, true, {NULL}},
    {{"cm", DIMENSION_LENGTH, 1e-2}, false, {NULL}},
    {{"m", DIMENSION_LENGTH, 1}, true, {"metre", "metres", "meter", "meters"}},
    {{"km", DIMENSION_LENGTH, 1e3}, false, {NULL}},
    {{"uin", DIMENSION_LENGTH, 25.4e-9}, false, {NULL}},
    {{"mil", DIMENSION_LENGTH, 25.4e-6}, false, {"mils", "thou"}},
    {{"in", DIMENSION_LENGTH, 25.4e-3}, false, {"inch", "inches", "\""}},
    {{"oz", DIMENSION_LENGTH, 35e-6}, false, {"ounce", "ounces"}}, /* copper, per square foot */
    {{"ft", DIMENSION_LENGTH, 0.3048}, false, {"foot", "feet"}},
    {{"fs", DIMENSION_TIME, 1e-15}, false, {NULL}},
    {{"ps", DIMENSION_TIME, 1e-12}, true, {"psec"}},
    {{"ns", DIMENSION_TIME, 1e-9}, true, {"nsec"}},
    {{"us", DIMENSION_TIME, 1e-6}, true, {"usec"}},
    {{"ms", DIMENSION_TIME, 1e-3}, true, {"msec"}},
    {{"s", DIMENSION_TIME, 1}, true, {"sec"}},
    {{"Hz", DIMENSION_FREQUENCY, 1}, true, {NULL}},
    {{"kHz", DIMENSION_FREQUENCY, 1e3}, true, {NULL}},
    {{"MHz", DIMENSION_FREQUENCY, 1e6}, true, {NULL}},
    {{"GHz", DIMENSION_FREQUENCY, 1e9}, true, {NULL}},
    {{"THz", DIMENSION_FREQUENCY, 1e12}, true, {NULL}},
    {{"bps", DIMENSION_BIT_RATE, 1}, true, {"b/s", "bit/s", "bits/s"}},
    {{"kbps", DIMENSION_BIT_RATE, 1e3}, true, {"kb/s", "kbit/s", "kbits/s"}},
    {{"Mbps", DIMENSION_BIT_RATE, 1e6}, true, {"Mb/s", "Mbit/s", "Mbits/s"}},
    {{"Gbps", DIMENSION_BIT_RATE, 1e9}, true, {"Gb/s", "Gbit/s", "Gbits/s"}},
    {{"sps", DIMENSION_SYMBOL_RATE, 1}, true, {"sym/s", "Bd", "baud"}},
    {{"ksps", DIMENSION_SYMBOL_RATE, 1e3}, true, {"ksym/s", "kBd", "kbaud"}},
    {{"Msps", DIMENSION_SYMBOL_RATE, 1e6}, true, {"Msym/s", "Ms/s", "MBd", "Mbaud"}},
    {{"Gsps", DIMENSION_SYMBOL_RATE, 1e9}, true, {"Gsym/s", "Gs/s", "GBd", "Gbaud"}},
    {{"uV", DIMENSION_VOLTAGE, 1e-6}, true, {NULL}},
    {{"mV", DIMENSION_VOLTAGE, 1e-3}, true, {NULL}},
    {{"V", DIMENSION_VOLTAGE, 1}, true, {"volt", "volts"}},
    {{"pH", DIMENSION_INDUCTANCE, 1e-12}, false, {NULL}},
    {{"nH", DIMENSION_INDUCTANCE, 1e-9}, true, {NULL}},
    {{"uH", DIMENSION_INDUCTANCE, 1e-6}, true, {NULL}},
    {{"H", DIMENSION_INDUCTANCE, 1}, false, {NULL}},
    {{"mohm", DIMENSION_RESISTANCE, 1e-3}, false, {"mohms"}},
    {{"ohm", DIMENSION_RESISTANCE, 1}, true, {"ohms", "R"}},
    {{"kohm", DIMENSION_RESISTANCE, 1e3}, true, {"kohms"}},
    {{"fF", DIMENSION_CAPACITANCE, 1e-15}, false, {NULL}},
    {{"pF", DIMENSION_CAPACITANCE, 1e-12}, true, {NULL}},
    {{"nF", DIMENSION_CAPACITANCE, 1e-9}, true, {NULL}},
    {{"uF", DIMENSION_CAPACITANCE, 1e-6}, true, {NULL}},
    {{"F", DIMENSION_CAPACITANCE, 1}, false, {NULL}},
    {{"dB", DIMENSION_DECIBEL, 1}, true, {NULL}},
    {{"mUI", DIMENSION_UNIT_INTERVAL, 1e-3}, false, {NULL}},
    {{"UI", DIMENSION_UNIT_INTERVAL, 1}, true, {NULL}},
    {{"dB/m", DIMENSION_DECIBEL_PER_LENGTH, 1}, true, {NULL}},
    {{"ps/m", DIMENSION_TIME_PER_LENGTH, 1e-12}, true, {NULL}},
    {{"ns/m", DIMENSION_TIME_PER_LENGTH, 1e-9}, true, {NULL}},
    {{"ppm", DIMENSION_FRACTION, 1e-6}, true, {NULL}},
    {{"%", DIMENSION_FRACTION, 1e-2}, true, {"percent"}},
};

/* "MV" says mega, and "GB/s" and "GBps" say bytes. "MM", "mhz" and "GBPS" mislead nobody. */
static bool case_misleads(const char *spelling, const unit *meant)
{
    if (meant->dimension == DIMENSION_BIT_RATE) {
        return strstr(spelling, "B/") || strstr(spelling, "Bp");
    }
    return spelling[0] == 'M' && meant->symbol[0] == 'm' && meant->dimension != DIMENSION_LENGTH;
}

static bool find_listed(const char *spelling, unit *found)
{
    for (const unit_row *row = UNITS; row < UNITS + COUNT_OF(UNITS); row++) {
        if (words_equal(row->unit.symbol, spelling) || words_find(row->others, spelling) >= 0) {
            *found = row->unit;
            return !case_misleads(spelling, found);
        }
    }
    return false;
}

static bool find_per_length(const char *spelling, unit *found)
{
    char numerator[16] = "";
    const char *slash = strchr(spelling, '/');
    if (!slash || (size_t)(slash - spelling) >= sizeof numerator) {
        return false;
    }
    memcpy(numerator, spelling, (size_t)(slash - spelling));
    double multiple = 1;
    const char *after_multiple = number_parse(slash + 1, slash + strlen(slash), &multiple);
    unit top, length;
    if (!find_listed(numerator, &top) ||
        !find_listed(after_multiple ? after_multiple : slash + 1, &length) ||
        length.dimension != DIMENSION_LENGTH || !(multiple > 0)) {
        return false;
    }
    const bool loss = top.dimension == DIMENSION_DECIBEL;
    *found = (unit){spelling, loss ? DIMENSION_DECIBEL_PER_LENGTH : DIMENSION_TIME_PER_LENGTH,
                    top.size / (multiple * length.size)};
    return loss || top.dimension == DIMENSION_TIME;
}

bool unit_find(const char *spelling, unit *found)
{
    return find_listed(spelling, found) || find_per_length(spelling, found);
}

unit unit_for_showing(double value, dimension kind)
{
    /* Zero has no size to go by: "0 mV" and "0 mm" read better than the smallest units. */
    const bool in_thousandths = kind == DIMENSION_LENGTH || kind == DIMENSION_VOLTAGE;
    const double usual = in_thousandths ? 1e-3 : kind == DIMENSION_FRACTION ? 1e-2 : 0;
    const double size = value == 0 ? usual : fabs(value) * (1 + 1e-12);
    const unit *best = NULL;
    for (const unit_row *row = UNITS; row < UNITS + COUNT_OF(UNITS); row++) {
        if (row->shown && row->unit.dimension == kind && (!best || size >= row->unit.size)) {
            best = &row->unit;
        }
    }
    return best ? *best : (unit){"", kind, 1};
}
