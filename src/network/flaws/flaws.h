/* Faults that a measurement or an export leaves in a network in wire order: bad rows, a phase that
 * is offset or runs backwards, and a hidden DC block. `delays` are those of its wires, in seconds.
 */
#ifndef NETWORK_FLAWS_FLAWS_H
#define NETWORK_FLAWS_FLAWS_H

#include "network/network.h"

/* What a flaw spoils, least first. */
typedef enum flaw_harm {
    HARM_NONE,    /* it was repaired */
    HARM_SUSPECT, /* it may be real, but no waveform can be failed on it */
    HARM_TIME,    /* waveforms, delays and TDR */
    HARM_ALL
} flaw_harm;

typedef struct data_flaw {
    double from_hz; /* a check that stays below this is not affected */
    flaw_harm harm;
    const char *text; /* place, cause and way out */
} data_flaw;

enum {
    MOST_FLAWS = 16 /* each kind is listed once for a file, and once for each companion */
};

/* Start from all zeros, and free `memory`. */
typedef struct flaw_list {
    data_flaw items[MOST_FLAWS];
    size_t count;
    arena memory;
} flaw_list;

static inline void flaws_add(flaw_list *flaws, data_flaw flaw)
{
    if (flaws->count < MOST_FLAWS) {
        flaws->items[flaws->count++] = flaw;
        return;
    }
    /* With no room, the last takes on the harm, so that none is lost. */
    data_flaw *last = &flaws->items[MOST_FLAWS - 1];
    *last = (data_flaw){fmin(last->from_hz, flaw.from_hz),
                        flaw.harm > last->harm ? flaw.harm : last->harm,
                        flaw.harm > last->harm ? flaw.text : last->text};
}

/* Finds rows that leave the trend of their neighbours. Those that cannot be physical are replaced
 * by interpolation, or dropped at the ends of the sweep. The others are only listed. */
lc_status network_repair_rows(lc_network *network, const double *delays, flaw_list *flaws,
                              lc_error *error);

/* Lists a negative delay, or else a phase that does not start from 0 or 180 degrees at DC. Unless
 * `delay_given`, a delay just under 1/step may be a negative one. True if it finds neither. */
bool network_review_phase(const lc_network *network, const double *delays, bool delay_given,
                          flaw_list *flaws);

/* Whether the 0 Hz row passes nothing on some wire. */
bool network_is_open_at_dc(const lc_network *network);
/* Whether the lowest samples show a series capacitor or a shunt inductor on some wire. */
bool network_hides_dc_block(const lc_network *network, const double *delays);

#endif
