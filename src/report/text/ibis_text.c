#include "report/text/ibis_text.h"

#include <math.h>

#include "report/text/table.h"

/* `typ` is a field of the first of three corners that lie `stride` bytes apart. */
static void add_row(table *rows, const char *label, const double *typ, size_t stride,
                    dimension kind, const char *meaning)
{
    if (!isfinite(*typ)) {
        return;
    }
    table_row(rows);
    table_text(rows, label);
    for (size_t corner = 0; corner < IBIS_CORNERS; corner++) {
        const double value = *(const double *)((const char *)typ + corner * stride);
        if (kind == DIMENSION_FRACTION) {
            table_fixed(rows, 100 * value, 1, "%");
        } else {
            table_text(rows, isfinite(value) ? quantity_show(value, kind).text : NULL);
        }
    }
    table_rest(rows, TINT_FAINT, "%s", meaning);
}

static void add_equivalent(const ibis_chip *chip, screen *page)
{
    const ibis_equivalent *typ = chip->corners;
    const size_t next = sizeof *typ;
    table rows = table_start(page, "lrrrl");
    table_heading(&rows, (const char *const[]){"", "typ", "min", "max", NULL});
    add_row(&rows, "swing", &typ->swing, next, DIMENSION_VOLTAGE, "across 100 ohm (tx.swing)");
    add_row(&rows, "common mode", &typ->common_mode, next, DIMENSION_VOLTAGE, "");
    add_row(&rows, "impedance", &typ->z, next, DIMENSION_RESISTANCE, "differential (tx.z)");
    add_row(&rows, "edge", &typ->edge, next, DIMENSION_TIME, "20 to 80 %, as tabled");
    add_row(&rows, "edge before pad", &typ->rise, next, DIMENSION_TIME,
            "C_comp taken out (tx.rise)");
    add_row(&rows, "pad", &typ->c_comp, next, DIMENSION_CAPACITANCE, "C_comp (tx.c or rx.c)");
    add_row(&rows, "termination", &typ->termination, next, DIMENSION_RESISTANCE,
            "differential (rx.z)");
    add_row(&rows, "measured at", &typ->working_voltage, next, DIMENSION_VOLTAGE, "on each wire");
    const ibis_value *package = chip->package.elements;
    if (chip->package.keyword) {
        const char *from = arena_format(&page->memory, "from %s", chip->package.keyword);
        add_row(&rows, "package R", package[IBIS_R].at, sizeof(double), DIMENSION_RESISTANCE, from);
        add_row(&rows, "package L", package[IBIS_L].at, sizeof(double), DIMENSION_INDUCTANCE, "");
        add_row(&rows, "package C", package[IBIS_C].at, sizeof(double), DIMENSION_CAPACITANCE, "");
    }
    add_row(&rows, "swing error", &typ->swing_error, next, DIMENSION_FRACTION,
            "against the I-V tables, into other loads");
    add_row(&rows, "edge error", &typ->edge_error, next, DIMENSION_FRACTION,
            "against the waveforms, at the worst instant");
    add_row(&rows, "level error", &typ->level_error, next, DIMENSION_FRACTION,
            "between the waveforms and the I-V tables");
    add_row(&rows, "termination error", &typ->termination_error, next, DIMENSION_FRACTION,
            "its change within the swing");
    table_finish(&rows);
}

static void add_buffer(const ibis_survey *survey, screen *page)
{
    const ibis_chip *chip = &survey->chip;
    screen_item(page, "model", "%s (%s)", chip->model, chip->type ? chip->type : "no Model_type");
    if (chip->pins[0]) {
        screen_item(page, "pins", "%s%s%s of %s", chip->pins[0], chip->pins[1] ? " and " : "",
                    chip->pins[1] ? chip->pins[1] : "", chip->component);
    }
    if (chip->series) {
        screen_item(page, "series", "%s, between the pins", chip->series);
    }
    screen_gap(page);
    add_equivalent(chip, page);
    if (survey->caveats.count > 0) {
        screen_gap(page);
        screen_items(page, "caveat", &survey->caveats);
    }
}

static void add_pairs(const ibis_survey *survey, screen *page)
{
    ibis_pair pair;
    const ibis_entry *row = NULL;
    if (!ibis_survey_next_pair(survey, &row, &pair)) {
        screen_item(page, "pins", "the file lists no differential pins, but any pin can be named");
        return;
    }
    table rows = table_start(page, "lllll");
    table_heading(&rows,
                  (const char *const[]){"component", "pin", "inverting", "signal", "model", NULL});
    do {
        const char *const cells[] = {pair.component, pair.pin, pair.inverting_pin, pair.signal,
                                     pair.model};
        table_row(&rows);
        for (size_t i = 0; i < COUNT_OF(cells); i++) {
            table_text(&rows, cells[i]);
        }
    } while (ibis_survey_next_pair(survey, &row, &pair));
    table_finish(&rows);
}

static void add_models(const ibis_index *index, screen *page)
{
    table rows = table_start(page, "lll");
    table_heading(&rows, (const char *const[]){"model", "type", "use", NULL});
    for (const ibis_entry *next = index->first[IBIS_MODEL]; next; next = next->next) {
        static const char *const uses[] = {NULL, "tx", "rx", "tx or rx"};
        table_row(&rows);
        table_text(&rows, next->name);
        table_text(&rows, next->other);
        table_text(&rows, next->needs_ami
                              ? "none: it needs IBIS-AMI"
                              : uses[ibis_can_drive(next) + 2 * ibis_can_receive(next)]);
    }
    table_finish(&rows);
    screen_gap(page);
    const ibis_entry *selected = index->first[IBIS_SELECTED];
    for (const ibis_entry *next = index->first[IBIS_SELECTOR]; next; next = next->next) {
        buffer names = {0};
        for (; selected && selected->owner == next; selected = selected->next) {
            buffer_format(&names, "%s%s", names.length ? ", " : "", selected->name);
        }
        screen_item(page, "selector", "%s: %s", next->name, screen_keep(page, &names));
    }
}

void ibis_to_screen(const ibis_survey *survey, screen *page)
{
    const ibis_index *index = &survey->index;
    screen_add(page, TINT_STRONG, "%s", index->source.path);
    screen_add(page, TINT_NONE, ": IBIS %s",
               index->version ? index->version : "of no stated version");
    screen_end_line(page);
    screen_gap(page);
    if (survey->has_chip) {
        add_buffer(survey, page);
        return;
    }
    add_pairs(survey, page);
    screen_gap(page);
    add_models(index, page);
    screen_item(page, "next",
                "add :pin=NAME or :model=NAME to the file's name for its linear equivalent");
}
