#include "eye/closure.h"

#include "eye/link/step_response.h"

static float median_of_three(float first, float second, float third)
{
    return fmaxf(fminf(first, second), fminf(fmaxf(first, second), third));
}

static float median_of_five(const float *values)
{
    return median_of_three(values[4],
                           fmaxf(fminf(values[0], values[1]), fminf(values[2], values[3])),
                           fminf(fmaxf(values[0], values[1]), fmaxf(values[2], values[3])));
}

/* Loss leaves a tail that dies away steadily, which a running median keeps; echoes stand out of
 * it, and go. Cursors that the DFE has cancelled stay as they are. */
static void remove_echoes(cursor_table *table)
{
    const size_t stride = table->code->receivers * table->code->axes;
    const size_t first = MAIN_CURSOR + 2 + table->taps;
    const size_t count = table->sources[0].count;
    for (size_t term = 0; term < stride; term++) {
        for (size_t phase = 0; phase < TABLE_PHASES; phase++) {
            const float start = table->rows[(first - 1) * stride + term][phase];
            float around[5] = {0, start, start};
            for (size_t cursor = first; cursor < count; cursor++) {
                around[0] = around[1];
                around[1] = around[2];
                for (size_t ahead = 0; ahead < 3; ahead++) {
                    around[2 + ahead] =
                        table->rows[(cursor + ahead) % count * stride + term][phase];
                }
                /* The median may only shrink a cursor, or it would fill the gap before an echo. */
                table->rows[cursor * stride + term][phase] =
                    median_of_three(0, around[2], median_of_five(around));
            }
        }
    }
}

static double height_with(const lane_eye *eye, jitter timing)
{
    const opening contour = isi_cdf_contour(eye->cdfs, timing, eye->link->ends->ber);
    return opening_height(&contour);
}

lc_status closure_find(lane_eye *eye, eye_closure *closure, lc_error *error)
{
    const transceiver *ends = eye->link->ends;
    const double whole = opening_height(&eye->contour);
    double quiet = whole;
    if (ends->noise > 0) {
        TRY(lane_find_isi_cdf(eye, 0, error));
        quiet = fmax(height_with(eye, eye->timing.jitter), whole);
    }
    if (jitter_is_on(eye->table.tx_jitter)) {
        eye->table.tx_jitter = (jitter){0};
        TRY(lane_find_isi_cdf(eye, 0, error));
    }
    const double steady = fmax(height_with(eye, (jitter){0}), quiet);
    if (eye->table.source_count > 1) {
        eye->table.source_count = 1;
        TRY(lane_find_isi_cdf(eye, 0, error));
    }
    const double alone = fmax(height_with(eye, (jitter){0}), steady);
    remove_echoes(&eye->table);
    TRY(lane_find_isi_cdf(eye, 0, error));
    const double smooth = fmax(height_with(eye, (jitter){0}), alone);
    *closure = (eye_closure){.loss = ends->swing * eye->table.code->least_opening - smooth,
                             .reflections = smooth - alone,
                             .crosstalk = alone - steady,
                             .jitter = steady - quiet,
                             .noise = quiet - whole};
    return LC_OK;
}
