#include "report/plot/result_figures.h"

#include "report/plot/board_figure.h"

lc_status result_figures(const lc_result *result, figure_list *plots, lc_error *error)
{
    add_board_figures(result, plots);
    TRY(add_loss_figure(result, plots, error));
    add_mask_figures(result, plots);
    add_eye_figures(result, plots);
    add_tdr_figure(result, plots);
    return plots->failed ? error_no_memory(error) : LC_OK;
}
