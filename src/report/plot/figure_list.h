/* The figures of one folder, each with a file name of its own, and their headings. */
#ifndef REPORT_PLOT_FIGURE_LIST_H
#define REPORT_PLOT_FIGURE_LIST_H

#include "report/plot/figure.h"

/* Start from `figure_list plots = {0};`. */
typedef struct figure_list {
    figure *items;
    size_t count, capacity;
    bool failed;
} figure_list;

void figure_list_free(figure_list *plots);

/* As figure_start(), with a name that no other of the list has. NULL if there is no memory. The
 * pointer holds until the next is added. */
figure *figure_list_add(figure_list *plots, const char *name, const char *template_name,
                        const char *columns);

/* "`title` at the rate: the channel's name". */
void figure_head_for(figure *plot, const lc_result *result, const char *title, const char *caption);
/* "pass: -17.2 dB against -12.0 dB, margin +5.20 dB (agilex3, published)", in the figure's memory.
 */
const char *figure_caption_of(figure *plot, const lc_check *check);
/* "+5.20 dB", with its status unless that is a plain pass or fail; NULL if it has no margin. */
const char *figure_margin_of(figure *plot, const lc_check *check);

#endif
