/* Each board's link on its outline with the findings marked, and its impedance along the route. */
#ifndef REPORT_PLOT_BOARD_FIGURE_H
#define REPORT_PLOT_BOARD_FIGURE_H

#include "report/plot/figure_list.h"

void add_board_figures(const lc_result *result, figure_list *plots);

#endif
