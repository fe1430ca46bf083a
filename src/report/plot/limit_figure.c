#include "report/plot/limit_figure.h"

#include <math.h>

#include "model/datasheet/reference.h"
#include "report/show.h"

enum {
    CURVE_POINTS = 101,
    REFERENCE_COUNT = REFERENCE_LONG + 1,
    TWO_PANEL_PIXELS = 600
};

const sweep_picture *picture_panel(const sweep_picture *picture, mask_panel panel)
{
    return panel == PANEL_NEXT ? picture->next : panel == PANEL_FEXT ? picture->fext : picture;
}

const char *panel_group(figure *plot, const char *group, mask_panel panel)
{
    return arena_format(&plot->memory, "%s_%d", group, (int)panel);
}

const char *panel_label(figure *plot, const char *label, mask_panel panel)
{
    static const char *const suffixes[PANEL_COUNT] = {"", " NEXT", " FEXT"};
    return arena_format(&plot->memory, "%s%s", label, suffixes[panel]);
}

void figure_set_panels(figure *plot, const sweep_picture *picture)
{
    const mask_panel first = picture->next ? PANEL_NEXT : PANEL_WHOLE;
    const mask_panel last = picture->next ? PANEL_FEXT : PANEL_WHOLE;
    for (mask_panel panel = first; panel <= last; panel++) {
        figure_set_text(plot, panel_group(plot, "terms", panel),
                        picture_panel(picture, panel)->terms);
    }
    figure_set_number(plot, "first_panel", first);
    figure_set_number(plot, "last_panel", last);
    figure_set_number(plot, "is_ceiling", picture->is_ceiling);
    if (picture->next) {
        figure_set_number(plot, "canvas_height", TWO_PANEL_PIXELS);
    }
}

sweep_picture loss_picture(const lc_result *result)
{
    return (sweep_picture){.title = "Insertion loss",
                           .curves = result->loss_curves,
                           .curve_count = result->lane_count,
                           .terms = "Sdd21"};
}

/* A limit that can fail the channel goes before advice, and then the stricter, and the earlier. */
static bool takes_precedence(const check_row *row, const check_row *other)
{
    if (row->is_advice != other->is_advice) {
        return other->is_advice;
    }
    return row->check.limit == other->check.limit ? row < other
                                                  : row->check.limit > other->check.limit;
}

bool is_drawn_loss(const lc_result *result, const check_row *row)
{
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *other = &result->checks[i];
        if (other->is_loss && other->check.frequency_hz == row->check.frequency_hz &&
            takes_precedence(other, row)) {
            return false;
        }
    }
    return row->is_loss;
}

bool is_loss_mask(const check_row *row)
{
    return row->picture && row->picture->is_loss;
}

const lc_check *tightest_loss(const lc_result *result)
{
    const lc_check *tightest = NULL;
    for (size_t i = 0; i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        if ((is_drawn_loss(result, row) || is_loss_mask(row)) && isfinite(row->check.margin) &&
            (!tightest || row->check.margin < tightest->margin)) {
            tightest = &row->check;
        }
    }
    return tightest;
}

loss_limits loss_limits_of(arena *memory, const lc_result *result)
{
    double *hz = arena_array(memory, result->check_count, sizeof *hz);
    double *db = arena_array(memory, result->check_count, sizeof *db);
    loss_limits found = {{0, hz, db}, arena_array(memory, result->check_count, sizeof(curve)), 0};
    for (size_t i = 0; hz && db && found.masks && i < result->check_count; i++) {
        const check_row *row = &result->checks[i];
        if (is_loss_mask(row)) {
            found.masks[found.mask_count++] =
                (curve){"mask", series_copy(memory, row->picture->mask)};
        } else if (is_drawn_loss(result, row)) {
            size_t place = found.spots.count++;
            for (; place > 0 && hz[place - 1] > row->check.frequency_hz; place--) {
                hz[place] = hz[place - 1];
                db[place] = db[place - 1];
            }
            hz[place] = row->check.frequency_hz;
            db[place] = row->check.limit;
        }
    }
    return found;
}

static extent limits_extent(const loss_limits *limits)
{
    return extent_join(extent_of_series(limits->spots, INFINITY),
                       extent_of_curves(limits->masks, limits->mask_count, INFINITY));
}

double loss_view_right(const loss_limits *limits, double half_rate, double data_right)
{
    return fmax(1.2 * fmax(half_rate, limits_extent(limits).right),
                fmin(data_right, 3.2 * half_rate));
}

/* Closer together near DC, where the loss bends most. */
static double curve_hz(size_t point, double last_hz)
{
    const double root = (double)point / (CURVE_POINTS - 1);
    return last_hz * root * root;
}

/* A band's outline runs out along the lossy edge, and back as far on the other side of nominal. */
static void add_references(figure *plot, const reference_channel *channels, double last_hz)
{
    static const char *const names[REFERENCE_COUNT] = {"Standard channel", "Long channel"};
    static const char *const labels[REFERENCE_COUNT] = {"Standard reference", "Long reference"};
    curve nominals[REFERENCE_COUNT];
    curve bands[REFERENCE_COUNT];
    for (size_t which = 0; which < REFERENCE_COUNT; which++) {
        const figure_points line = figure_new_points(plot, CURVE_POINTS);
        const figure_points band = figure_new_points(plot, 2 * line.count);
        for (size_t i = 0; i < band.count / 2; i++) {
            const size_t back = band.count - 1 - i;
            line.x[i] = band.x[i] = band.x[back] = curve_hz(i, last_hz);
            line.y[i] = loss_curve_db(channels[which].nominal, line.x[i]);
            band.y[i] = loss_curve_db(channels[which].lossy_edge, line.x[i]);
            band.y[back] = 2 * line.y[i] - band.y[i];
        }
        nominals[which] = (curve){labels[which], series_of(line)};
        bands[which] =
            (curve){arena_format(&plot->memory, "%s band", labels[which]), series_of(band)};
    }
    figure_add_curves(plot, "references", nominals, REFERENCE_COUNT);
    figure_add_noted_curves(plot, "bands", bands, names, REFERENCE_COUNT);
}

/* limit / shape, which is straight between the spots and constant outside them. */
static double guide_scale(xy_series spots, loss_curve shape, double hz)
{
    size_t above = 0;
    while (above + 1 < spots.count && spots.x[above] < hz) {
        above++;
    }
    const double scale = spots.y[above] / loss_curve_db(shape, spots.x[above]);
    if (above == 0 || hz >= spots.x[above]) {
        return scale;
    }
    const double before = spots.y[above - 1] / loss_curve_db(shape, spots.x[above - 1]);
    const double along = (hz - spots.x[above - 1]) / (spots.x[above] - spots.x[above - 1]);
    return before + along * (scale - before);
}

/* The lossy edge of the nearer reference channel, scaled to go through every spot. A limit that is
 * taken from such an edge thus gives the edge itself. */
static xy_series guide_through(figure *plot, xy_series spots, const reference_channel *channels,
                               double last_hz)
{
    const loss_curve standard = channels[REFERENCE_STANDARD].lossy_edge;
    const loss_curve longer = channels[REFERENCE_LONG].lossy_edge;
    const double middle =
        (loss_curve_db(standard, spots.x[0]) + loss_curve_db(longer, spots.x[0])) / 2;
    const loss_curve shape = spots.y[0] > middle ? standard : longer;
    const figure_points line = figure_new_points(plot, CURVE_POINTS + spots.count);
    for (size_t i = 0, spot = 0; i < line.count; i++) {
        const double regular = curve_hz(i - spot, last_hz);
        line.x[i] = spot < spots.count && spots.x[spot] <= regular ? spots.x[spot++] : regular;
        line.y[i] = guide_scale(spots, shape, line.x[i]) * loss_curve_db(shape, line.x[i]);
    }
    return series_of(line);
}

static const char *what_is_judged(figure *plot, const loss_limits *limits)
{
    const size_t count = limits->spots.count;
    const char *list = "";
    for (size_t i = 0; i < count; i++) {
        const char *separator = i + 1 < count ? ", " : " and ";
        list = arena_format(&plot->memory, "%s%s%s", list, i == 0 ? "" : separator,
                            show_amount(limits->spots.x[i], "Hz").text);
    }
    if (limits->mask_count > 0) {
        return arena_format(&plot->memory,
                            "Loss is judged along the solid mask%s%s. The bands are a guide.",
                            count > 0 ? ", and at " : "", list);
    }
    if (count == 0) {
        return "No limit on the channel's loss is judged here. The bands are a guide.";
    }
    return arena_format(&plot->memory,
                        "Loss is judged only at %s. The dashed curve, its shading and the bands "
                        "are a guide.",
                        list);
}

lc_status figure_add_loss_limits(figure *plot, const loss_limits *limits, extent seen,
                                 double lowest_judged, lc_error *error)
{
    const double notch_db = 20; /* deep enough to show one, without flattening what is judged */
    reference_channel channels[REFERENCE_COUNT];
    TRY(reference_channel_load(REFERENCE_STANDARD, &channels[REFERENCE_STANDARD], error));
    TRY(reference_channel_load(REFERENCE_LONG, &channels[REFERENCE_LONG], error));
    const double judged = fmin(limits_extent(limits).bottom, lowest_judged);
    const double lowest = fmin(1.25 * judged, fmax(seen.bottom, judged - notch_db));
    figure_set_view(plot, (extent){0, seen.right, floor(fmin(lowest, 0) - 0.5),
                                   seen.top > 0.1 ? ceil(seen.top) : 0});
    figure_set_text(plot, "remark", what_is_judged(plot, limits));
    figure_add_series(plot, "limits", "limit", limits->spots);
    add_references(plot, channels, seen.right);
    figure_add_curves(plot, "mask", limits->masks, limits->mask_count);
    if (limits->spots.count > 0 && limits->mask_count == 0) {
        figure_add_series(plot, "guide", "limit as a guide",
                          guide_through(plot, limits->spots, channels, seen.right));
    }
    return LC_OK;
}
