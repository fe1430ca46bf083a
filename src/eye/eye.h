/* The eye diagram of a channel: one call from its S-parameters to mask margins and plot data.
 *
 * Each sub-folder uses only those above it:
 *   transceiver  the TX and RX settings, and the equalisers (de-emphasis, CTLE, DFE)
 *   coding       constellations, line codes and PRBS patterns
 *   link         the terminated channel, its pulse responses and their cursors
 *   opening      an eye opening against a mask, and peak distortion analysis
 *   waveform     the received waveform of a symbol stream, and C-PHY's trigger
 *   statistical  the CDF of ISI, crosstalk and noise, and BER contours
 *   clock        the forwarded clock, skew and the CDR
 *   time_domain  the bit-by-bit simulation, after lane_eye.h has judged the lane
 *   low_power    the LP and ALP waveforms */
#ifndef EYE_EYE_H
#define EYE_EYE_H

#include "eye/transceiver/transceiver.h"
#include "network/network.h"

typedef enum mask_shape {
    MASK_RECTANGLE,
    MASK_DIAMOND
} mask_shape;

typedef struct eye_mask {
    mask_shape shape;
    double height; /* V, the whole opening about each threshold */
    double width;  /* UI, the whole */
    bool deskewed; /* centred where it fits best within rx.deskew; otherwise on the clock's edge */
} eye_mask;

/* What each cause takes from the height at the BER, V. */
typedef struct eye_closure {
    double loss, reflections, crosstalk, jitter, noise;
} eye_closure;

/* A number that was not computed is NAN. */
typedef struct eye_metrics {
    double mask_ratio; /* how far the mask could be scaled and still fit; 0 if closed */
    double height_v, width_ui;
    double worst_height_v, worst_width_ui;
    double simulated_height_v, simulated_width_ui;
    double simulated_symbols, simulated_errors; /* of a trio, the errors of its worst pair */
    double clock_height_v;                      /* the opening of the forwarded clock */
    double clock_skew_ui;                       /* data against the forwarded clock's edge */
    double residual_skew_ui; /* what deskew leaves of that; 0 if the skew does not move the mask */
    double skewless_ratio;   /* the mask ratio if the clock came with the data */
    double centred_ratio;    /* the mask ratio where the mask fits best, whatever the clock */
    double ssc_penalty_ui;   /* the width that spread spectrum takes */
    double switching_jitter_ui[3]; /* C-PHY: of symbols with one, two and three crossings */
    eye_closure closure;
} eye_metrics;

typedef struct xy_series {
    size_t count;
    const double *x, *y;
} xy_series;

/* One opening at one BER: time in UI against volts, round the opening and back to the start. */
typedef struct eye_contour {
    double ber;
    xy_series outline;
} eye_contour;

/* What the plots show of one lane. Times are in UI from the mask's centre. */
typedef struct eye_picture {
    size_t lane;
    size_t columns, rows;
    double first_ui, last_ui, bottom_v, top_v; /* centres of the outer cells */
    const double *density;                     /* [row][column], rows from the bottom: hits */
    /* The same traces one sample later. Where a periodic eye wraps round, the next column has
     * other traces. */
    const double *density_after;
    size_t threshold_count;
    double thresholds_v[3]; /* a mask sits on each */
    size_t contour_count;
    const eye_contour *contours;
    xy_series bathtub;                      /* UI, BER */
    xy_series pulse, unequalised_pulse;     /* UI, V */
    xy_series cursors, dfe_taps;            /* UI, V */
    xy_series response, equalised_response; /* Hz, dB */
} eye_picture;

typedef struct eye_request {
    const transceiver *ends;
    eye_mask mask;
    size_t lanes;
    bool has_clock;
    size_t clock_lane;
    double delay;         /* of the channel, one way, roughly */
    double f_min, f_max;  /* the band that the data covers; f_max is INFINITY for models alone */
    bool verdict_only;    /* leave out all that the mask ratio does not need */
    bool stop_at_failure; /* then a failing eye gives no more than a ratio under 1 */
    bool want_picture;
} eye_request;

/* Why the worst lane fails its mask. */
typedef enum eye_fault {
    EYE_FAULT_NONE,
    EYE_FAULT_TOO_SMALL, /* the eye is lower or narrower than the mask */
    EYE_FAULT_SHAPE,     /* it is high and wide enough, but cuts into the mask wherever that sits */
    EYE_FAULT_OFF_CENTRE, /* the mask would fit, but not where the clock or the CDR samples */
    EYE_FAULT_SKEW,       /* it would pass without the skew against the clock lane */
    EYE_FAULT_CLOCK       /* the clock lane opens by less than the mask's height */
} eye_fault;

/* With a forwarded clock on a lane that is not named: the worst that skew could do. */
typedef struct clock_choice {
    double mask_ratio; /* NAN if the clock lane is named, or there is no choice */
    size_t clock_lane, data_lane;
    double skew_ui; /* how late the data is against that clock */
} clock_choice;

typedef struct eye_result {
    const char *incomplete;   /* why the data cannot give an eye, with nothing else set; or NULL */
    const eye_metrics *lanes; /* one for each; all NAN for the clock lane */
    size_t worst_lane;
    eye_fault fault;
    const char *reason; /* a sentence on any fault that the eye's size does not explain; or NULL */
    clock_choice worst_clock;
    double ber;
    equaliser_choice equaliser; /* as given, or as the search chose */
    bool searched;
    bool is_not_best;        /* the search stopped at a pass */
    eye_metrics unequalised; /* of the worst lane; all NAN if no equaliser is on */
    /* The least equalisation that passes: after a search, or if the eye fails as it is set. */
    bool has_least_passing;
    equaliser_choice least_passing;
    const char *corner;         /* which terminations were worst, or NULL */
    const eye_picture *picture; /* of the worst lane, if asked for */
} eye_result;

/* The frequencies on which eye_run() needs the network, within the request's band. Empty if the
 * band is too short for an eye, when eye_run() takes a NULL network and says so. */
lc_status eye_plan_grid(arena *memory, const eye_request *request, frequency_grid *grid,
                        lc_error *error);

/* All that `result` points to lives in `memory`. */
lc_status eye_run(arena *memory, const eye_request *request, const lc_network *network,
                  eye_result *result, notes *warnings, lc_error *error);

#endif
