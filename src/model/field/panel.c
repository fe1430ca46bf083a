#include "model/field/panel.h"

#include <math.h>

#include "base/common.h"
#include "network/network.h"

/* Panels whose squared distance is over this many times the sum of their squared lengths take a
 * series, which is then good to 1e-6. It is no round number, lest a regular mesh fall right on it.
 */
#define FAR_RATIO 13.7
/* The same for taking them as points, which is good to 1e-4 of what is by then a weak term. */
#define POINT_RATIO 1013
/* Between two planes, a field has died to 1e-8 this many plane spacings away. */
#define SHIELDED_DISTANCE 5.9
/* A panel under this share of the planes' spacing is a point to the farther images, within 2e-5. */
#define POINT_SHARE 0.031

/* u = z - w, for z on one panel and w on the other. */
typedef struct separation {
    double complex centre, along_target, along_source;
} separation;

static separation separate(panel target, panel source)
{
    return (separation){(target.from + target.to - source.from - source.to) / 2,
                        target.to - target.from, source.to - source.from};
}

static bool is_far(separation u)
{
    return complex_power(u.centre) >
           FAR_RATIO * (complex_power(u.along_target) + complex_power(u.along_source));
}

static inline double complex inverse_of(double complex z)
{
    return conj(z) * (1 / complex_power(z));
}

/* The means of (u / centre - 1) squared, and to the fourth. */
typedef struct moments {
    double complex inverse_centre, second, fourth;
} moments;

static inline moments moments_of(separation u)
{
    const double complex inverse = inverse_of(u.centre);
    const double complex a = u.along_target * inverse;
    const double complex b = u.along_source * inverse;
    const double complex a2 = a * a;
    const double complex b2 = b * b;
    return (moments){inverse, (a2 + b2) * (1.0 / 12),
                     (a2 * a2 + b2 * b2) * (1.0 / 80) + a2 * b2 * (1.0 / 24)};
}

/* The mean over both panels of the second derivative of u^power ln(u / centre). Dividing by the
 * centre turns the logarithm's cut away from every u. */
static double complex corner_sum(separation u, int power)
{
    const double complex inverse = 1 / u.centre;
    double complex sum = 0;
    for (int i = -1; i <= 1; i += 2) {
        for (int j = -1; j <= 1; j += 2) {
            const double complex corner = u.centre + (i * u.along_target + j * u.along_source) / 2;
            const double complex ratio = corner * inverse;
            if (complex_power(ratio) > 0) {
                const double complex logarithm = log(complex_power(ratio)) / 2 + I * carg(ratio);
                sum += i * j * logarithm * (power == 2 ? corner * corner : corner);
            }
        }
    }
    return sum / (u.along_target * u.along_source);
}

static bool is_same(panel first, panel second)
{
    return first.from == second.from && first.to == second.to;
}

/* The mean of ln|u|. */
static double mean_log(panel target, panel source)
{
    const separation u = separate(target, source);
    if (is_far(u)) {
        const moments m = moments_of(u);
        return log(complex_power(u.centre)) / 2 - creal(m.second) / 2 - creal(m.fourth) / 4;
    }
    if (is_same(target, source)) {
        return log(complex_power(u.along_target)) / 2 - 1.5;
    }
    return log(complex_power(u.centre)) / 2 + creal(corner_sum(u, 2)) / 2 - 1.5;
}

/* The mean of 1 / u; its principal value for a panel and itself. */
static inline double complex mean_inverse(panel target, panel source)
{
    const separation u = separate(target, source);
    if (is_far(u)) {
        const moments m = moments_of(u);
        return m.inverse_centre * (1 + m.second + m.fourth);
    }
    return is_same(target, source) ? 0 : corner_sum(u, 1);
}

static panel image_in(panel original, double plane)
{
    return (panel){conj(original.from) + 2 * I * plane, conj(original.to) + 2 * I * plane};
}

/* Between planes b apart, a charge at w gives z the potential
 *     ln|sinh(k (z - conj w)) / sinh(k (z - w))| / 2 pi,    k = pi / 2b
 * (Kammler, IEEE Trans. MTT 16, 1968). This is 2 pi times that, less the charge's own logarithm and
 * those of its two nearest images, so it is smooth. */
static double complex farther_potential(double complex z, double complex w, double b)
{
    const double k = PI / (2 * b);
    const double across = sinh(k * creal(z - w));
    const double direct = sin(k * cimag(z - w));
    const double reflected = sin(k * cimag(z + w));
    const double distance = complex_power(z - w);
    const double own = distance > 0 ? (across * across + direct * direct) / distance : k * k;
    const double images = complex_power(z - conj(w)) * complex_power(z - conj(w) - 2 * I * b);
    return log((across * across + reflected * reflected) / (images * own)) / 2;
}

/* Its counterpart to 1 / u: k coth(k (z - w)) - k coth(k (z - conj w)), less the same poles. */
static double complex farther_field(double complex z, double complex w, double b)
{
    const double k = PI / (2 * b);
    const double growth = expm1(k * creal(z - w));
    const double across = growth * (growth + 2) / (2 * growth + 2); /* sinh */
    double complex coth[2];
    for (size_t i = 0; i < COUNT_OF(coth); i++) {
        const double angle = k * cimag(i == 0 ? z - w : z + w);
        const double sine = sin(angle);
        coth[i] = (across * (growth + 1 - across) - I * sine * cos(angle)) /
                  (across * across + sine * sine);
    }
    const double complex own =
        k * k * complex_power(z - w) > 1e-8 ? k * coth[0] - inverse_of(z - w) : k * k * (z - w) / 3;
    return own - k * coth[1] + inverse_of(z - conj(w)) + inverse_of(z - conj(w) - 2 * I * b);
}

/* Point `index` of `count`: the middle alone, or Gauss's two on each equal piece of the panel. */
static double complex gauss_point(panel along, size_t index, size_t count)
{
    const double inward = (count == 1 ? 0 : index % 2 == 0 ? -1 : 1) * (1 / sqrt(3) - 0.5);
    return along.from + (along.to - along.from) * (((double)index + 0.5 + inward) / (double)count);
}

static size_t gauss_count(panel along, double b)
{
    const double share = sqrt(complex_power(along.to - along.from)) / b;
    return share < POINT_SHARE ? 1 : 2 * (1 + (size_t)(2.1 * share));
}

typedef double complex smooth_kernel(double complex z, double complex w, double b);

static double complex gauss_mean(smooth_kernel *kernel, panel target, panel source, double b)
{
    const size_t targets = gauss_count(target, b);
    const size_t sources = gauss_count(source, b);
    double complex sum = 0;
    for (size_t i = 0; i < targets; i++) {
        for (size_t j = 0; j < sources; j++) {
            sum += kernel(gauss_point(target, i, targets), gauss_point(source, j, sources), b);
        }
    }
    return sum / (double)(targets * sources);
}

/* Most pairs are so far apart that each panel is a point, and share one logarithm with the image.
 */
static bool are_points(panel target, panel source)
{
    const separation u = separate(target, source);
    return complex_power(u.centre) >
           POINT_RATIO * (complex_power(u.along_target) + complex_power(u.along_source));
}

static double complex centre_of(panel piece)
{
    return (piece.from + piece.to) / 2;
}

static bool are_shielded(panel target, panel source, double b)
{
    const separation u = separate(target, source);
    const double overlap = (fabs(creal(u.along_target)) + fabs(creal(u.along_source))) / 2;
    return b > 0 && fabs(creal(u.centre)) - overlap > SHIELDED_DISTANCE * b;
}

double panel_potential(panel target, panel source, ground_planes planes)
{
    if (planes.upper == 0 && are_points(target, source)) {
        const double complex z = centre_of(target);
        const double complex w = centre_of(source);
        const double image = planes.lower ? complex_power(z - conj(w)) : 1;
        return log(image / complex_power(z - w)) * (1 / (4 * PI));
    }
    if (are_shielded(target, source, planes.upper)) {
        return 0;
    }
    double sum = -mean_log(target, source);
    if (planes.lower) {
        sum += mean_log(target, image_in(source, 0));
    }
    if (planes.upper > 0) {
        sum += mean_log(target, image_in(source, planes.upper)) +
               creal(gauss_mean(farther_potential, target, source, planes.upper));
    }
    return sum / (2 * PI);
}

double panel_flux(panel target, panel source, ground_planes planes)
{
    if (are_shielded(target, source, planes.upper)) {
        return 0;
    }
    double complex field = 0;
    if (planes.upper == 0 && are_points(target, source)) {
        const double complex z = centre_of(target);
        const double complex w = centre_of(source);
        field = planes.lower ? 2 * I * cimag(w) * inverse_of((z - w) * (z - conj(w)))
                             : inverse_of(z - w);
    } else {
        field = mean_inverse(target, source) -
                (planes.lower ? mean_inverse(target, image_in(source, 0)) : 0);
    }
    if (planes.upper > 0) {
        field += gauss_mean(farther_field, target, source, planes.upper) -
                 mean_inverse(target, image_in(source, planes.upper));
    }
    return -cimag((target.to - target.from) * field) * (1 / (2 * PI));
}
