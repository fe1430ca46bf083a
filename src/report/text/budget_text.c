#include <math.h>

#include "report/show.h"
#include "report/text/solution_text.h"
#include "report/text/table.h"

static short_text in_db(double loss)
{
    return quantity_show(loss, DIMENSION_DECIBEL);
}

static void add_rows(const budget_answer *budget, screen *page)
{
    table rows = table_start(page, "rrrrr");
    table_heading(&rows, (const char *const[]){"rate up to", "losses at", "whole channel",
                                               "cable up to", "longest trace", NULL});
    for (size_t i = 0; i < budget->row_count; i++) {
        const budget_row *row = &budget->rows[i];
        for (size_t k = 0; k < row->tier_count; k++) {
            const cable_tier *tier = &row->tiers[k];
            const tint shade = budget->tier && tier == budget->tier ? TINT_STRONG : TINT_NONE;
            table_row(&rows);
            table_text(&rows, k ? NULL : quantity_show(row->up_to, budget->rate_dimension).text);
            table_text(&rows, k ? NULL : show_amount(row->frequency_hz, "Hz").text);
            table_fixed(&rows, k ? NAN : row->total_loss_db, 2, "dB");
            table_cell(&rows, shade, "%s dB", number_fixed(tier->loss_db, 2).text);
            table_cell(&rows, shade, "%s", show_amount(tier->longest_trace, "m").text);
        }
    }
    table_finish(&rows);
}

static void add_answer(const budget_answer *budget, screen *page)
{
    const budget_row *row = &budget->rows[0];
    const short_text rate = quantity_show(budget->rate, budget->rate_dimension);
    if (!budget->tier) {
        screen_headline(page, TINT_BAD,
                        "At %s, a cable of %s is past the last tier, %s: a better cable is needed.",
                        rate.text, in_db(budget->cable_loss_db).text,
                        in_db(row->tiers[row->tier_count - 1].loss_db).text);
        return;
    }
    const char *cable =
        isnan(budget->cable_loss_db)
            ? "no cable, or one of the first tier"
            : arena_format(&page->memory, "a cable of %s", in_db(budget->cable_loss_db).text);
    screen_headline(page, TINT_GOOD, "At %s, with %s, the PCB trace may be %s long.", rate.text,
                    cable, show_amount(budget->tier->longest_trace, "m").text);
}

void budget_to_screen(const budget_answer *budget, screen *page)
{
    if (!isnan(budget->rate)) {
        add_answer(budget, page);
    }
    add_rows(budget, page);
    screen_gap(page);
    if (!(budget->rate == budget->rows[0].up_to)) {
        screen_item(page, "note",
                    "for a rate between two rows, all limits come from the higher row, at that "
                    "row's frequency");
    }
    screen_item(page, "source", "%s (%s): %s", budget->profile, budget->basis, budget->source);
}
