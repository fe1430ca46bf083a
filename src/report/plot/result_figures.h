/* The plots of one result. */
#ifndef REPORT_PLOT_RESULT_FIGURES_H
#define REPORT_PLOT_RESULT_FIGURES_H

#include "report/plot/figure_list.h"

/* Adds every plot that the result has data for, in the order a reader wants them. They borrow from
 * the result, which must outlive them. Free the list whatever this returns. */
lc_status result_figures(const lc_result *result, figure_list *plots, lc_error *error);

/* What result_figures() calls. */
lc_status add_loss_figure(const lc_result *result, figure_list *plots, lc_error *error);
void add_mask_figures(const lc_result *result, figure_list *plots);
void add_eye_figures(const lc_result *result, figure_list *plots);
void add_tdr_figure(const lc_result *result, figure_list *plots);

#endif
