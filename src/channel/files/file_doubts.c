#include "channel/files/file_doubts.h"

#include "base/text/quantity.h"
#include "network/resample/delay.h"

/* The lowest that is graded: the band of the slowest eye. */
static const double LEAST_BAND_HZ = 100e6;

/* Goes down from the top by octaves, for as long as the band is too coarse for an eye. */
static void record_aliasing(const file_network *file, double *untimed_hz)
{
    const lc_network *network = file->network;
    double hz = network->frequency[network->points - 1];
    while (hz >= LEAST_BAND_HZ &&
           network_grade_sampling(network, file->delays, hz, NULL) == SAMPLING_TOO_COARSE) {
        hz /= 2;
        doubt_from(untimed_hz, hz);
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
        own.coarse = coarse_sweep_of(network_grid(file->network), file->delays[0]);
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
