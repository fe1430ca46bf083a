#include "eye/transceiver/equaliser.h"

#include <math.h>

#include "network/network.h"

size_t equaliser_space_size(const equaliser_space *space)
{
    return space->deemphasis_count * space->ctle_count * (space->most_taps - space->least_taps + 1);
}

equaliser_choice equaliser_space_at(const equaliser_space *space, size_t index)
{
    const size_t receiver = index / space->deemphasis_count;
    equaliser_choice choice = space->ctle[receiver % space->ctle_count];
    choice.deemphasis_db = space->deemphasis_db[index % space->deemphasis_count];
    choice.dfe_taps = space->least_taps + receiver / space->ctle_count;
    return choice;
}

bool equaliser_is_on(const equaliser_choice *choice)
{
    return choice->deemphasis_db > 0 || choice->has_ctle || choice->dfe_taps > 0;
}

bool equaliser_equal(const equaliser_choice *first, const equaliser_choice *second)
{
    return first->deemphasis_db == second->deemphasis_db && first->dfe_taps == second->dfe_taps &&
           first->has_ctle == second->has_ctle && first->ctle_gain_db == second->ctle_gain_db &&
           first->ctle_zero_hz == second->ctle_zero_hz &&
           first->ctle_pole1_hz == second->ctle_pole1_hz &&
           first->ctle_pole2_hz == second->ctle_pole2_hz &&
           first->ctle_shelf_db == second->ctle_shelf_db &&
           first->ctle_shelf_hz == second->ctle_shelf_hz;
}

double complex equaliser_response(const equaliser_choice *choice, double frequency,
                                  double symbol_rate)
{
    double complex gain = 1;
    if (choice->deemphasis_db > 0) {
        /* Taps (1 + k)/2 and -(1 - k)/2: the peak stays, and a long run falls to k. */
        const double k = pow(10, -choice->deemphasis_db / 20);
        gain = (1 + k) / 2 - (1 - k) / 2 * delay_phasor(frequency, 1 / symbol_rate);
    }
    if (choice->has_ctle) {
        gain *= pow(10, choice->ctle_gain_db / 20) * (1 + I * frequency / choice->ctle_zero_hz) /
                ((1 + I * frequency / choice->ctle_pole1_hz) *
                 (1 + I * frequency / choice->ctle_pole2_hz));
    }
    if (choice->ctle_shelf_hz > 0) {
        const double complex ratio = I * frequency / choice->ctle_shelf_hz;
        gain *= (pow(10, choice->ctle_shelf_db / 20) + ratio) / (1 + ratio);
    }
    return gain;
}

equaliser_choice ctle_unity_at(double nyquist, double gain_db, double pole1, double pole2)
{
    const double lift =
        hypot(1, nyquist / pole1) * hypot(1, nyquist / pole2) * pow(10, -gain_db / 20);
    const double zero = nyquist / sqrt(lift * lift - 1);
    /* Four digits are easy to type back; rounding up keeps the gain from passing 0 dB. */
    const double last_digit = pow(10, floor(log10(zero)) - 3);
    return (equaliser_choice){.has_ctle = true,
                              .ctle_gain_db = gain_db,
                              .ctle_zero_hz = ceil(zero / last_digit) * last_digit,
                              .ctle_pole1_hz = pole1,
                              .ctle_pole2_hz = pole2};
}
