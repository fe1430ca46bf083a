#include "base/bounds.h"
#include "eye/transceiver/transceiver.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static lc_status validate_ctle(const char *text, lc_error *error)
{
    equaliser_choice unused = {0};
    return ctle_parse(text, &unused, error);
}

/* The file is read when the eye is run. */
static lc_status validate_pattern(const char *text, lc_error *error)
{
    return text[0] != '\0' ? LC_OK : error_set(error, LC_ERROR_USAGE, "the pattern is empty");
}

/* Words are in the order of their enums. */
static const key_spec keys[] = {
    {"tx.swing", KEY_QUANTITY, .ranges = {{DIMENSION_VOLTAGE, 1e-3, 2}},
     .help = "VOD across 100 ohm; for C-PHY, the strongest level"},
    {"tx.aggressor_swing", KEY_QUANTITY, .ranges = {{DIMENSION_VOLTAGE, 0, 2}},
     .help = "VOD of the other lanes, if it is not tx.swing"},
    {"tx.half_swing", KEY_FLAG, .fallback = "false", .help = "halve the swing (D-PHY)"},
    {"tx.rise", KEY_QUANTITY,
     .ranges = {{DIMENSION_UNIT_INTERVAL, 0, 1}, {DIMENSION_TIME, 0, 20e-9}},
     .help = "20 to 80 % time of the edge, before the pad"},
    {"tx.z", KEY_QUANTITY, .ranges = {{DIMENSION_RESISTANCE, 10, 1000}}, .words = WORDS("worst"),
     .help = "differential source impedance"},
    {"tx.c", KEY_QUANTITY, .ranges = {{DIMENSION_CAPACITANCE, 0, 100e-12}},
     .help = "pad capacitance, each wire to ground"},
    {"tx.package_r", KEY_QUANTITY, .ranges = {{DIMENSION_RESISTANCE, 0, 100}},
     .help = "package resistance, in each wire; the masks leave the package out"},
    {"tx.package_l", KEY_QUANTITY, .ranges = {{DIMENSION_INDUCTANCE, 0, 100e-9}},
     .help = "package inductance, in each wire"},
    {"tx.package_c", KEY_QUANTITY, .ranges = {{DIMENSION_CAPACITANCE, 0, 100e-12}},
     .help = "package capacitance, each pin to ground"},
    {"tx.deemphasis", KEY_QUANTITY, .ranges = {{DIMENSION_DECIBEL, 0, 12}}, .either_sign = true,
     .words = WORDS("off", "auto"), .help = "de-emphasis; by default auto at high rates"},
    {"tx.dj", KEY_QUANTITY, .ranges = {{DIMENSION_UNIT_INTERVAL, 0, 1}, {DIMENSION_TIME, 0, 20e-9}},
     .help = "deterministic jitter of each transmitted edge, dual-Dirac peak to peak"},
    {"tx.rj", KEY_QUANTITY,
     .ranges = {{DIMENSION_UNIT_INTERVAL, 0, 0.2}, {DIMENSION_TIME, 0, 2e-9}},
     .help = "random jitter of each transmitted edge, rms"},
    {"tx.ssc_depth", KEY_QUANTITY, .ranges = {{DIMENSION_FRACTION, 0, 0.025}}, .either_sign = true,
     .help = "how far spread spectrum lowers the rate"},
    {"tx.ssc_rate", KEY_QUANTITY, .ranges = {{DIMENSION_FREQUENCY, 1e3, 1e6}},
     .help = "how often spread spectrum sweeps"},
    {"rx.z", KEY_QUANTITY, .ranges = {{DIMENSION_RESISTANCE, 10, 1e6}}, .words = WORDS("worst"),
     .help = "differential termination"},
    {"rx.terminated", KEY_FLAG, .fallback = "true", .help = "whether the termination is on"},
    {"rx.c", KEY_QUANTITY, .ranges = {{DIMENSION_CAPACITANCE, 0, 100e-12}},
     .help = "pad capacitance, each wire to ground"},
    {"rx.package_r", KEY_QUANTITY, .ranges = {{DIMENSION_RESISTANCE, 0, 100}},
     .help = "package resistance, in each wire; the masks leave the package out"},
    {"rx.package_l", KEY_QUANTITY, .ranges = {{DIMENSION_INDUCTANCE, 0, 100e-9}},
     .help = "package inductance, in each wire"},
    {"rx.package_c", KEY_QUANTITY, .ranges = {{DIMENSION_CAPACITANCE, 0, 100e-12}},
     .help = "package capacitance, each pin to ground"},
    {"rx.star_c", KEY_QUANTITY, .ranges = {{DIMENSION_CAPACITANCE, 0, 1e-6}},
     .help = "capacitor from the middle of the termination to ground"},
    {"rx.noise", KEY_QUANTITY, .ranges = {{DIMENSION_VOLTAGE, 0, 0.2}},
     .help = "noise at the slicer, rms"},
    {"rx.dj", KEY_QUANTITY, .ranges = {{DIMENSION_UNIT_INTERVAL, 0, 1}, {DIMENSION_TIME, 0, 20e-9}},
     .help = "deterministic jitter of the sampling instant, dual-Dirac peak to peak"},
    {"rx.rj", KEY_QUANTITY,
     .ranges = {{DIMENSION_UNIT_INTERVAL, 0, 0.2}, {DIMENSION_TIME, 0, 2e-9}},
     .help = "random jitter of the sampling instant, rms"},
    {"rx.ctle", KEY_TEXT, .words = WORDS("off", "auto"), .validate = validate_ctle,
     .help = "off, auto (the default at high rates) or gain=-6dB,zero=1GHz,pole1=2GHz,pole2=9GHz"},
    {"rx.dfe", KEY_COUNT, .ranges = {{DIMENSION_NUMBER, 0, MAX_DFE_TAPS}},
     .words = WORDS("off", "auto"),
     .help = "number of DFE taps; by default some at the highest rates"},
    {"rx.cdr_bandwidth", KEY_QUANTITY, .ranges = {{DIMENSION_FREQUENCY, 1e5, 1e8}},
     .help = "bandwidth of the clock recovery, with an embedded clock"},
    {"rx.deskew", KEY_QUANTITY,
     .ranges = {{DIMENSION_UNIT_INTERVAL, 0, 1000}, {DIMENSION_TIME, 0, 100e-9}},
     .help = "how much skew against a forwarded clock the receiver removes, either way"},
    {"eye.ber", KEY_QUANTITY, .ranges = {{DIMENSION_NUMBER, 1e-18, 1e-2}},
     .help = "error rate at which the eye is judged"},
    {"eye.pattern", KEY_FILE,
     .words = WORDS("prbs7", "prbs9", "prbs15", "prbs23", "prbs31", "worst"),
     .validate = validate_pattern, .fallback = "prbs15",
     .help = "data of the bit-by-bit eye; a file holds 0s and 1s"},
    {"eye.bits", KEY_COUNT, .ranges = {{DIMENSION_NUMBER, 0, MAX_BITS}}, .fallback = "32768",
     .help = "unit intervals in the bit-by-bit eye; 0 leaves it out"},
    {"eye.seed", KEY_COUNT, .ranges = {{DIMENSION_NUMBER, 0, 4294967295.0}}, .fallback = "1",
     .help = "seed of the bit-by-bit eye's data, jitter and noise"},
    {"eye.window", KEY_QUANTITY, .ranges = {{DIMENSION_UNIT_INTERVAL, 0, 32768}},
     .help = "shortest length of the pulse response, for a channel with long echoes"},
    {"eye.training", KEY_WORD, .words = WORDS("1010", "prbs9"),
     .help = "what the clock recovery locks to, with an embedded clock"},
    {"eye.scrambler", KEY_WORD, .words = WORDS("x5", "x6"),
     .help = "scrambler with the x^5 term (full period) or x^6 (as one overview prints it)"},
    {"clocking", KEY_WORD, .words = WORDS("forwarded", "embedded"),
     .help = "a clock lane, or a clock recovered from the data"},
    {"ssc", KEY_FLAG, .fallback = "false", .help = "spread-spectrum clocking"},
    {"mode", KEY_WORD, .words = WORDS("hs", "lvhs", "lp", "lvlp", "alp"), .fallback = "hs",
     .help = "high speed, or a low-voltage or low-power mode"},
    {"phy", KEY_WORD,
     .words = WORDS("any", "v1.0", "v1.1", "v1.2", "v2.0", "v2.1", "v2.5", "v3.0", "v3.5"),
     .fallback = "any", .help = "PHY version, which limits the rate, equalisers and modes"},
    {"corner", KEY_WORD, .words = WORDS("typical", "worst"), .fallback = "typical",
     .help = "typical or worst-case transmitter and receiver"},
};

const key_table transceiver_keys = {keys, COUNT_OF(keys)};
