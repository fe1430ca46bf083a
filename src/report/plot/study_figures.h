/* The plots of a study as a whole. Free the list whatever these return. */
#ifndef REPORT_PLOT_STUDY_FIGURES_H
#define REPORT_PLOT_STUDY_FIGURES_H

#include "report/folder.h"
#include "report/plot/result_figures.h"

/* The channels' loss, and their curves against each mask. The results are best first in a
 * comparison, and else worst first. */
lc_status overlay_figures(const report_content *content, figure_list *plots, lc_error *error);

/* Of one key, each check's margin; of two, a map of the verdicts; of more, or of tolerances, the
 * tightest margin against each key. The results are in input order. */
lc_status sweep_figures(const report_content *content, figure_list *plots, lc_error *error);

#endif
