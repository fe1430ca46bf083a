#include "eye/link/gaussian.h"

#include <math.h>

#include "base/common.h"

/* Where the tail starts, and the area of each of 128 layers. */
#define TAIL_START 3.442619855899
#define LAYER_AREA 9.91256303526217e-3

static double bell(double x)
{
    return exp(-x * x / 2);
}

double gaussian_tail(double deviations)
{
    return erfc(deviations / sqrt(2)) / 2;
}

/* Newton's method on the logarithm of the tail, which is concave: it closes in from above. */
double gaussian_deviations(double chance)
{
    double deviations = sqrt(-2 * log(2 * chance));
    for (int round = 0; round < 4; round++) {
        const double tail = gaussian_tail(deviations);
        deviations += log(tail / chance) * tail * sqrt(2 * PI) / bell(deviations);
    }
    return deviations;
}

void gaussian_start(gaussian_stream *stream, uint64_t seed)
{
    double *edge = stream->edge;
    stream->bits = (random_stream){seed};
    edge[0] = LAYER_AREA / bell(TAIL_START);
    edge[1] = TAIL_START;
    for (size_t layer = 2; layer < ZIGGURAT_LAYERS; layer++) {
        edge[layer] = sqrt(-2 * log(LAYER_AREA / edge[layer - 1] + bell(edge[layer - 1])));
    }
    edge[ZIGGURAT_LAYERS] = 0;
}

static double draw_tail(random_stream *bits)
{
    for (;;) {
        const double beyond = -log(1 - random_uniform(bits)) / TAIL_START;
        if (-2 * log(1 - random_uniform(bits)) >= beyond * beyond) {
            return TAIL_START + beyond;
        }
    }
}

static double draw(gaussian_stream *stream)
{
    for (;;) {
        const uint64_t bits = random_bits(&stream->bits);
        const size_t layer = bits % ZIGGURAT_LAYERS;
        const double *edge = &stream->edge[layer];
        const double x = ((double)(int64_t)(bits >> 11) * 0x1p-52 - 1) * edge[0];
        if (fabs(x) < edge[1]) {
            return x;
        }
        if (layer == 0) {
            return copysign(draw_tail(&stream->bits), x);
        }
        const double bottom = bell(edge[0]);
        if (bottom + random_uniform(&stream->bits) * (bell(edge[1]) - bottom) < bell(x)) {
            return x;
        }
    }
}

void gaussian_fill(gaussian_stream *stream, float deviation, float *values, size_t count)
{
    for (size_t index = 0; index < count; index++) {
        values[index] = deviation > 0 ? deviation * (float)draw(stream) : 0;
    }
}
