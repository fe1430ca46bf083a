#include "eye/statistical/jitter_pdf.h"

#include <math.h>

#include "eye/link/gaussian.h"

jitter_pdf jitter_pdf_of(jitter timing, double least_chance)
{
    jitter_pdf pdf = {0};
    const int diracs = timing.dj > 0 ? 2 : 1;
    const int reach = timing.rj > 0 ? TERMS_EACH_SIDE : 0;
    for (int term = -reach; term <= reach; term++) {
        const double deviations = (double)term / TERMS_IN_DEVIATION;
        const double half_cell = 0.5 / TERMS_IN_DEVIATION;
        const double chance = reach == 0 ? 1
                                         : gaussian_tail(fabs(deviations) - half_cell) -
                                               gaussian_tail(fabs(deviations) + half_cell);
        for (int dirac = 0; dirac < diracs && chance / diracs >= least_chance; dirac++) {
            pdf.late_ui[pdf.count] = (dirac - 0.5) * timing.dj + deviations * timing.rj;
            pdf.chance[pdf.count++] = chance / diracs;
        }
    }
    return pdf;
}
