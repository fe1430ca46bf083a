#include "network/grid.h"

#include <stdlib.h>
#include <string.h>

#include "base/bounds.h"
#include "base/text/quantity.h"

size_t grid_point_below(frequency_grid grid, double hz)
{
    size_t low = 0;
    size_t high = grid.count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (grid.hz[middle] <= hz) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t grid_nearest(frequency_grid grid, double hz)
{
    const size_t below = grid_point_below(grid, hz);
    return below + (below + 1 < grid.count && grid.hz[below + 1] - hz < hz - grid.hz[below]);
}

double grid_largest_step(frequency_grid grid)
{
    double largest = 0;
    for (size_t point = 1; point < grid.count; point++) {
        const double step = grid.hz[point] - grid.hz[point - 1];
        largest = step > largest ? step : largest;
    }
    return largest;
}

static bool split_band(const char *text, char fields[3][64])
{
    for (size_t i = 0; i < 3; i++) {
        const size_t length = strcspn(text, ":");
        if (length >= sizeof fields[i] || (text[length] == ':') != (i < 2)) {
            return false;
        }
        memcpy(fields[i], text, length);
        fields[i][length] = '\0';
        text += length + (i < 2);
    }
    return true;
}

lc_status band_parse(const char *text, even_band *band, lc_error *error)
{
    char fields[3][64];
    quantity values[3] = {{0}};
    const bool split = split_band(text, fields);
    for (size_t i = 0; split && i < 3; i++) {
        TRY(quantity_parse(fields[i], DIMENSION_FREQUENCY, &values[i], error));
    }
    *band = (even_band){values[0].value, values[1].value, values[2].value};
    if (!(band->first >= 0 && band->last >= band->first && band->last <= 1e12 && band->step > 0)) {
        return error_set(error, LC_ERROR_USAGE,
                         "give FIRST:LAST:STEP, rising to at most 1 THz, such as 0Hz:10GHz:10MHz");
    }
    if (!((band->last - band->first) / band->step < MAX_POINTS) ||
        band->step < band->last * 1e-12) {
        return error_set(error, LC_ERROR_LIMIT, "that is over %d points; use a larger step",
                         MAX_POINTS);
    }
    return LC_OK;
}

lc_status band_grid(arena *memory, even_band band, frequency_grid *grid, lc_error *error)
{
    const size_t count = (size_t)((band.last - band.first) / band.step + 1e-6) + 1;
    double *hz = arena_array(memory, count, sizeof *hz);
    if (!hz) {
        return error_no_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        hz[i] = fmin(band.first + (double)i * band.step, band.last);
    }
    *grid = (frequency_grid){hz, count};
    return LC_OK;
}

static int by_size(const void *one, const void *other)
{
    const double difference = *(const double *)one - *(const double *)other;
    return (difference > 0) - (difference < 0);
}

void sort_doubles(double *values, size_t count)
{
    qsort(values, count, sizeof *values, by_size);
}

double sort_for_median(double *values, size_t count)
{
    sort_doubles(values, count);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}
