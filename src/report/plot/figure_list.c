#include "report/plot/figure_list.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text/words.h"
#include "report/show.h"

/* Some file systems ignore letter case. */
static bool name_is_taken(const figure_list *plots, const char *name)
{
    for (size_t i = 0; i < plots->count; i++) {
        if (words_equal(plots->items[i].name, name)) {
            return true;
        }
    }
    return false;
}

figure *figure_list_add(figure_list *plots, const char *name, const char *template_name,
                        const char *columns)
{
    figure *items =
        memory_grow(plots->items, &plots->capacity, plots->count + 1, sizeof *items, NULL);
    if (!items) {
        plots->failed = true;
        return NULL;
    }
    plots->items = items;
    figure *plot = &items[plots->count];
    figure_start(plot, name, template_name, columns);
    const char *stem = plot->name;
    for (size_t number = 2; name_is_taken(plots, plot->name) && !plot->memory.failed; number++) {
        plot->name = arena_format(&plot->memory, "%s-%zu", stem, number);
    }
    plots->count++;
    return plot;
}

void figure_list_free(figure_list *plots)
{
    for (size_t i = 0; i < plots->count; i++) {
        figure_free(&plots->items[i]);
    }
    free(plots->items);
    *plots = (figure_list){0};
}

void figure_head_for(figure *plot, const lc_result *result, const char *title, const char *caption)
{
    figure_set_heading(plot,
                       arena_format(&plot->memory, "%s at %s: %s", title,
                                    show_rate(result->signalling, result->symbol_rate).text,
                                    result->name),
                       caption);
}

const char *figure_caption_of(figure *plot, const lc_check *check)
{
    const char *status = check_status_name(check->status);
    if (!isfinite(check->margin)) {
        return arena_format(&plot->memory, "%s (%s)", status, check->profile);
    }
    const char *where = check->where ? arena_format(&plot->memory, ", %s", check->where) : "";
    return arena_format(&plot->memory, "%s: %s against %s, margin %s%s (%s, %s)", status,
                        show_amount(check->value, check->unit).text,
                        show_amount(check->limit, check->unit).text,
                        show_margin(check->margin, check->unit).text, where, check->profile,
                        check->basis ? check->basis : "no basis given");
}

const char *figure_margin_of(figure *plot, const lc_check *check)
{
    const bool is_plain = check->status == LC_CHECK_PASS || check->status == LC_CHECK_FAIL;
    if (!isfinite(check->margin)) {
        return NULL;
    }
    return arena_format(&plot->memory, "%s%s%s", show_margin(check->margin, check->unit).text,
                        is_plain ? "" : ", ", is_plain ? "" : check_status_name(check->status));
}
