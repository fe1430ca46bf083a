#include "channel/files/file_doubts.h"

#include "base/text/quantity.h"
#include "network/resample/delay.h"

/* An eye grades a file's steps up to twice the rate, and heeds its flaws up to 1.5 times. */
static const double FLAW_BAND_SHARE = 0.75;

/* Finds the lowest band that is too coarse for an eye. Bands near the first sample are passed over:
 * a late start shows in any network that is made from the file. */
static void record_aliasing(const file_network *file, double *untimed_hz)
{
    const double least_band_hz = 100e6;
    const double rung = 1.1;
    const lc_network *network = file->network;
    const double top = network->frequency[network->points - 1];
    double hz = fmax(least_band_hz, 8 * network->frequency[0]);
    while (hz < top &&
           network_grade_sampling(network, file->delays, hz, NULL) != SAMPLING_TOO_COARSE) {
        hz *= rung;
    }
    hz = fmin(hz, top);
    if (network_grade_sampling(network, file->delays, hz, NULL) == SAMPLING_TOO_COARSE) {
        doubt_from(untimed_hz, FLAW_BAND_SHARE * hz / rung);
    }
}

void file_record_doubts(const file_network *file, bool is_interpolated, source_doubts *doubts)
{
    source_doubts own = {0};
    for (const data_flaw *flaw = file->flaws.items; flaw < file->flaws.items + file->flaws.count;
         flaw++) {
        if (flaw->harm >= HARM_TIME) {
            doubt_from(flaw->harm == HARM_ALL ? &own.unusable_hz : &own.untimed_hz, flaw->from_hz);
        }
    }
    if (is_interpolated) {
        doubts_add_grid(&own, network_grid(file->network), file->delays[0]);
        record_aliasing(file, &own.untimed_hz);
    }
    doubts_merge(doubts, &own);
}

static void add_spoilt_band(flaw_list *flaws, double from_hz, flaw_harm harm, const char *fault)
{
    if (from_hz > 0) {
        const char *text =
            arena_format(&flaws->memory,
                         "from %s up, the data that it was made from has %s; check that data alone",
                         from_hz > 1 ? quantity_show_hz(from_hz).text : "DC", fault);
        flaws_add(flaws, (data_flaw){from_hz, harm, text});
    }
}

void flaws_add_doubts(flaw_list *flaws, const source_doubts *doubts)
{
    add_spoilt_band(flaws, doubts->unusable_hz, HARM_ALL, "rows that cannot be used");
    add_spoilt_band(flaws, doubts->untimed_hz, HARM_TIME,
                    "a bad phase or steps that are too coarse");
}
