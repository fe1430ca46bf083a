#include "touchstone/matrices.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/bounds.h"
#include "base/memory.h"
#include "base/os/pages.h"
#include "touchstone/polar.h"

enum {
    FEW_POINTS = 8
};

/* A forecast from fewer bytes of matrices than this is too rough to refuse a file on. */
static const double TELLING_BYTES = 4e6;
static const double FORECAST_MARGIN = 1.25;

static double point_bytes(size_t ports)
{
    return (double)(ports * ports * sizeof(double complex) + sizeof(double));
}

static lc_status check_fits(size_t ports, double points, size_t line, const file_place *place)
{
    return error_located(memory_check(points * point_bytes(ports), "its data", place->error),
                         place->error, place->name, line);
}

lc_status matrices_start(size_t ports, const file_header *header, const file_place *place,
                         lc_network **network)
{
    TRY(check_fits(ports, (double)header->frequencies, header->line_of[KEYWORD_FREQUENCIES],
                   place));
    TRY(network_new(ports, 1, network, place->error));
    (*network)->points = 0;
    return LC_OK;
}

static lc_status resize(lc_network *network, size_t capacity, lc_error *error)
{
    double *frequency = realloc(network->frequency, capacity * sizeof *frequency);
    if (!frequency) {
        return error_no_memory(error);
    }
    network->frequency = frequency;
    const size_t matrix_bytes = network->ports * network->ports * sizeof *network->s;
    double complex *s =
        pages_grow(network->s, network->points * matrix_bytes, capacity * matrix_bytes);
    if (!s) {
        return error_no_memory(error);
    }
    network->s = s;
    return LC_OK;
}

/* How many points the file is likely to have; 0 if it is too early to tell, or a pipe. */
static double forecast_points(size_t points, const file_header *header, const file_place *place)
{
    if (header->frequencies > 0) {
        return (double)header->frequencies;
    }
    return points >= FEW_POINTS && place->progress > 0 ? (double)points / place->progress : 0;
}

lc_status matrices_grow(lc_network *network, size_t *capacity, const file_header *header,
                        const file_place *place)
{
    const double points = (double)network->points, bytes = point_bytes(network->ports);
    double forecast = forecast_points(network->points, header, place);
    const bool too_many = forecast > FORECAST_MARGIN * MAX_POINTS;
    const bool telling = points * bytes > TELLING_BYTES;
    if (points >= MAX_POINTS || (telling && too_many)) {
        return error_at(place->error, LC_ERROR_LIMIT, place->name, 0,
                        "it has more than %d frequencies, the limit; export it with a larger step",
                        MAX_POINTS);
    }
    if (!too_many && memory_check(FORECAST_MARGIN * forecast * bytes, "", NULL) == LC_OK) {
        forecast *= FORECAST_MARGIN;
    } else if (!telling) {
        forecast = 0; /* look again later */
    }
    const double room = fmin(fmax(forecast, 2 * points), MAX_POINTS);
    TRY(check_fits(network->ports, room, 0, place));
    *capacity = (size_t)room;
    return error_located(resize(network, *capacity, place->error), place->error, place->name, 0);
}

static void unfold_triangle(double complex *matrix, size_t ports, bool lower)
{
    size_t packed = ports * (ports + 1) / 2;
    for (size_t row = ports; row-- > 0;) {
        const size_t length = lower ? row + 1 : ports - row;
        packed -= length;
        memmove(matrix + row * ports + (lower ? 0 : row), matrix + packed, length * sizeof *matrix);
    }
    for (size_t row = 0; row < ports; row++) {
        for (size_t column = 0; column < row; column++) {
            const size_t below = row * ports + column, above = column * ports + row;
            matrix[lower ? above : below] = matrix[lower ? below : above];
        }
    }
}

void matrices_arrange(const lc_network *network, size_t point, const file_header *header)
{
    double complex *matrix = network_matrix(network, point);
    if (header->matrix != MATRIX_FULL) {
        unfold_triangle(matrix, network->ports, header->matrix == MATRIX_LOWER);
    } else if (network->ports == 2 && !header->two_port_by_rows) {
        const double complex s21 = matrix[1];
        matrix[1] = matrix[2];
        matrix[2] = s21;
    }
}

double matrices_difference(const lc_network *network, size_t point, lc_touchstone_format format)
{
    const size_t terms = network->ports * network->ports;
    const double complex *first = network_matrix(network, point), *second = first + terms;
    double largest = 0, difference = 0;
    for (size_t i = 0; i < terms; i++) {
        double complex both[] = {first[i], second[i]};
        (void)polar_convert(both, COUNT_OF(both), format, INFINITY);
        largest = fmax(largest, fmax(cabs(both[0]), cabs(both[1])));
        difference = fmax(difference, cabs(both[0] - both[1]));
    }
    return difference > 0 ? difference / largest : 0;
}
