/* What the plots of one channel and of many share in plots/mask.gp: panels, and limits on loss. */
#ifndef REPORT_PLOT_LIMIT_FIGURE_H
#define REPORT_PLOT_LIMIT_FIGURE_H

#include "report/plot/extent.h"

#define SWEEP_COLUMNS "frequency_hz,level_db"

/* Crosstalk is drawn as NEXT and FEXT; the whole then goes only into the CSV. */
typedef enum mask_panel {
    PANEL_WHOLE,
    PANEL_NEXT,
    PANEL_FEXT,
    PANEL_COUNT
} mask_panel;

/* NULL if the picture has no such panel. */
const sweep_picture *picture_panel(const sweep_picture *picture, mask_panel panel);
/* The name of one of a panel's groups of curves, in the figure's memory. */
const char *panel_group(figure *plot, const char *group, mask_panel panel);
/* A curve's name in the CSV: "lane 2 NEXT". */
const char *panel_label(figure *plot, const char *label, mask_panel panel);
/* Sets the panels and their axes' labels, and which side fails. */
void figure_set_panels(figure *plot, const sweep_picture *picture);

/* A result's loss curves in the form of a mask's picture, with no mask. */
sweep_picture loss_picture(const lc_result *result);

/* The limits on the whole channel's Sdd21, in Hz and dB. */
typedef struct loss_limits {
    xy_series spots; /* judged at one frequency each, which rise */
    curve *masks;    /* judged over a band */
    size_t mask_count;
} loss_limits;

/* They are copied into `memory`. */
loss_limits loss_limits_of(arena *memory, const lc_result *result);
/* Whether the row is the one drawn, of the limits on loss at its frequency. */
bool is_drawn_loss(const lc_result *result, const check_row *row);
/* Whether it is a limit on loss over a band. */
bool is_loss_mask(const check_row *row);
/* The check of loss with the least margin, or NULL. */
const lc_check *tightest_loss(const lc_result *result);

/* The last frequency to show: the third harmonic if the data goes so far, and past every limit. */
double loss_view_right(const loss_limits *limits, double half_rate, double data_right);
/* Sets the view, and adds the limits, the reference channels and a line on what is judged. `seen`
 * is the extent of the curves, and `lowest_judged` their lowest point that must be in view. */
lc_status figure_add_loss_limits(figure *plot, const loss_limits *limits, extent seen,
                                 double lowest_judged, lc_error *error);

#endif
