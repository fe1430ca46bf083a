#include "eye/link/window.h"

#include <math.h>

#include "eye/link/extension.h"
#include "eye/link/pulse.h"

enum {
    LEAST_SYMBOLS = 96,
    MOST_SYMBOLS = 32768
};

/* In multiples of half the symbol rate. */
#define LEAST_BAND 1.5
#define AMPLE_BAND 3.0
#define LATEST_START 0.5
#define AMPLE_START 0.125
/* An ordinary export starts by here, and is extended to DC well enough for any rate. */
#define ORDINARY_START_HZ 50e6
/* A later start will do for a channel that is still electrically short there, and loses little. */
#define SMALL_PART_START_HZ 300e6
#define SHORT_CYCLES 0.25
#define MOST_START_LOSS_DB 1.0
/* With less loss than this at the first frequency, nothing is left to extrapolate. */
#define SLIGHT_START_LOSS_DB 0.25

/* What the line itself, unknown when the window is planned, is taken to reflect at each end. */
#define LINE_REFLECTION 0.2
#define LEAST_ECHO 2e-3

/* The most that an end reflects at half the symbol rate, with the line's share. */
static double reflection(const impedance_choices *z, double farad, chip_package package,
                         double symbol_rate)
{
    double most = 0;
    for (size_t choice = 0; choice < z->count; choice++) {
        const double complex s = PI * I * symbol_rate;
        const double complex die = 2 / z->ohm[choice] + s * farad;
        const double complex y =
            REFERENCE_OHM *
            (s * package.farad + die / (1 + die * (package.ohm + s * package.henry)));
        most = fmax(most, cabs((1 - y) / (1 + y)));
    }
    return fmin(most + LINE_REFLECTION, 1);
}

static double slowest_ctle_pole(const equaliser_space *space)
{
    double slowest = INFINITY;
    for (const equaliser_choice *ctle = space->ctle; ctle < space->ctle + space->ctle_count;
         ctle++) {
        if (ctle->has_ctle) {
            slowest = fmin(slowest, fmin(ctle->ctle_pole1_hz, ctle->ctle_pole2_hz));
            slowest = ctle->ctle_shelf_hz > 0 ? fmin(slowest, ctle->ctle_shelf_hz) : slowest;
        }
    }
    return slowest;
}

/* How long the response lasts after its first arrival. */
static double response_time(const eye_request *request)
{
    const transceiver *ends = request->ends;
    const double loop =
        fmin(reflection(&ends->tx_z, ends->tx_c, ends->tx_package, ends->symbol_rate) *
                 reflection(&ends->rx_z, ends->rx_c, ends->rx_package, ends->symbol_rate),
             0.9);
    const double round_trips = fmax(ceil(log(LEAST_ECHO) / log(loop)), 3);
    double time_constant = ends->tx_z.ohm[ends->tx_z.count - 1] / 2 * transceiver_capacitance(ends);
    /* Room for any searched CTLE, so that a setting has one eye whether it is searched or given. */
    const double slowest_pole =
        fmin(fmin(slowest_ctle_pole(&ends->allowed), slowest_ctle_pole(&ends->asked)),
             0.45 * ends->symbol_rate);
    time_constant += 1 / (2 * PI * slowest_pole);
    return 2 * round_trips * fmax(request->delay, 0) - log(LEAST_ECHO) * time_constant;
}

static bool starts_late(const eye_request *request)
{
    return !(request->f_min <=
             fmax(LATEST_START * request->ends->symbol_rate / 2, ORDINARY_START_HZ * (1 + 1e-9)));
}

static const char *refuse_start(arena *memory, const eye_request *request)
{
    return arena_format(
        memory,
        "the data starts at %s, too high for an eye at this rate; export it from %s or less",
        quantity_show_hz(request->f_min).text,
        quantity_show_hz(fmax(AMPLE_START * request->ends->symbol_rate / 2, ORDINARY_START_HZ))
            .text);
}

const char *window_plan(arena *memory, const eye_request *request, eye_window *window)
{
    const transceiver *ends = request->ends;
    const double nyquist = ends->symbol_rate / 2;
    if (!(request->f_max >= LEAST_BAND * nyquist * (1 - 1e-9))) {
        return arena_format(memory,
                            "the data stops at %s, but an eye at this rate needs %s; export it up "
                            "to %s or more",
                            quantity_show_hz(request->f_max).text,
                            quantity_show_hz(LEAST_BAND * nyquist).text,
                            quantity_show_hz(AMPLE_BAND * nyquist).text);
    }
    const bool is_small =
        request->f_min <= SMALL_PART_START_HZ && request->f_min * request->delay <= SHORT_CYCLES;
    if (starts_late(request) && !is_small) {
        return refuse_start(memory, request);
    }
    const double symbols =
        fmax(LEAST_SYMBOLS + response_time(request) * ends->symbol_rate, ends->least_window_ui);
    if (!(symbols <= MOST_SYMBOLS)) {
        return arena_format(
            memory,
            "the channel's echoes last about %s UI, and at most %d can be followed; "
            "check its length and terminations",
            number_format(symbols, 3).text, MOST_SYMBOLS);
    }
    window->symbols = fft_good_size((size_t)ceil(symbols));
    window->step = ends->symbol_rate / (double)window->symbols;
    window->rise_ui = fmax(ends->rise_ui, FASTEST_RISE_UI);
    const double cycles_in_ui = fmin(edge_bandwidth(window->rise_ui), PULSE_SAMPLES / 2.0);
    window->points = (size_t)ceil(cycles_in_ui * (double)window->symbols);
    return NULL;
}

const char *window_review(arena *memory, const eye_request *request, const eye_window *window,
                          const lc_network *network, notes *warnings)
{
    const double start_loss = network != NULL ? first_point_loss_db(network) : 0;
    if (starts_late(request) && !(start_loss <= MOST_START_LOSS_DB)) {
        return refuse_start(memory, request);
    }
    const double nyquist = request->ends->symbol_rate / 2;
    if (request->f_max < AMPLE_BAND * nyquist * (1 - 1e-9)) {
        notes_add(warnings,
                  "the data stops at %s, so the eye's edges depend on extrapolation; export it up "
                  "to %s or more",
                  quantity_show_hz(request->f_max).text,
                  quantity_show_hz(AMPLE_BAND * nyquist).text);
    }
    if (request->f_min > AMPLE_START * nyquist && start_loss > SLIGHT_START_LOSS_DB) {
        notes_add(warnings,
                  "the data starts at %s, so long runs in the eye depend on extrapolation; export "
                  "it from %s or less",
                  quantity_show_hz(request->f_min).text,
                  quantity_show_hz(AMPLE_START * nyquist).text);
    }
    if (window->rise_ui > request->ends->rise_ui) {
        notes_add(warnings, "tx.rise is faster than the eye's samples can follow; %s UI is used",
                  number_format(window->rise_ui, 3).text);
    }
    return NULL;
}

lc_status eye_plan_grid(arena *memory, const eye_request *request, frequency_grid *grid,
                        lc_error *error)
{
    eye_window window = {0};
    *grid = (frequency_grid){0};
    if (window_plan(memory, request, &window) != NULL) {
        return arena_status(memory, error);
    }
    double *hz = arena_array(memory, window.points + 2, sizeof *hz);
    TRY(arena_status(memory, error));
    /* The band's own ends come too, since the network is extrapolated from them. */
    const double last = fmin(request->f_max, window.step * (double)(window.points - 1));
    const double too_near = 1e-3 * window.step;
    size_t count = 0;
    hz[count++] = request->f_min;
    for (size_t point = 1; point < window.points; point++) {
        const double frequency = window.step * (double)point;
        if (frequency > request->f_min + too_near && frequency < last - too_near) {
            hz[count++] = frequency;
        }
    }
    hz[count++] = last;
    *grid = (frequency_grid){hz, count};
    return LC_OK;
}
