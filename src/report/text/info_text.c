#include <math.h>

#include "report/show.h"
#include "report/text/board_text.h"
#include "report/text/ibis_text.h"
#include "report/text/table.h"
#include "report/text/text.h"

static void add_references(const lc_info *info, screen *page)
{
    bool all_equal = true;
    for (size_t port = 1; port < info->ports; port++) {
        all_equal = all_equal && info->reference[port] == info->reference[0];
    }
    buffer phrase = {0};
    for (size_t port = 0; port < (all_equal ? 1 : info->ports); port++) {
        buffer_format(&phrase, "%s%s", port > 0 ? ", " : "",
                      number_format(info->reference[port], 6).text);
    }
    screen_item(page, "reference", "%s ohm", screen_keep(page, &phrase));
}

static void add_port_names(const lc_info *info, screen *page)
{
    buffer phrase = {0};
    for (size_t port = 0; port < info->ports; port++) {
        if (info->port_names[port]) {
            buffer_format(&phrase, "%s%zu=%s", phrase.length > 0 ? ", " : "", port + 1,
                          info->port_names[port]);
        }
    }
    screen_item(page, "port names", "%s", screen_keep(page, &phrase));
}

static void add_file(const lc_info *info, screen *page)
{
    const touchstone_facts *facts = &info->facts;
    if (facts->version) {
        screen_item(page, "file", "%s: Touchstone %s, %s%s-parameters as %s", info->path,
                    facts->version, facts->mixed_mode ? "mixed-mode " : "", facts->parameters,
                    facts->format);
    }
    if (info->points == 1) {
        screen_item(page, "band", "1 point, at %s", show_amount(info->f_min_hz, "Hz").text);
    } else {
        screen_item(page, "band", "%zu points from %s to %s", info->points,
                    show_amount(info->f_min_hz, "Hz").text, show_amount(info->f_max_hz, "Hz").text);
    }
    if (facts->noise_points > 0) {
        screen_item(page, "noise data", "%zu point%s, not used", facts->noise_points,
                    show_plural(facts->noise_points));
    }
    if (info->reference) {
        add_references(info, page);
    }
    if (info->port_names) {
        add_port_names(info, page);
    }
}

static void add_model(const lc_info *info, screen *page)
{
    buffer values = {0};
    show_settings(&info->values, (const char *const[]){"name", NULL}, &values);
    screen_item(page, "model", "%s %s", info->model, screen_keep(page, &values));
    if (isfinite(info->effective_dk)) {
        screen_item(page, "dielectric", "effective Dk %s",
                    number_fixed(info->effective_dk, 2).text);
    }
}

static void add_impedance(const lc_info *info, screen *page)
{
    const double ohms[] = {info->differential_ohm, info->common_ohm, info->single_ended_ohm};
    static const char *const modes[] = {"differential", "common", "single-ended"};
    buffer phrase = {0};
    for (size_t i = 0; i < COUNT_OF(ohms); i++) {
        if (isfinite(ohms[i])) {
            buffer_format(&phrase, "%s%s ohm %s", phrase.length > 0 ? ", " : "",
                          number_fixed(ohms[i], 1).text, modes[i]);
        }
    }
    const char *list = screen_keep(page, &phrase);
    if (*list != '\0') {
        screen_item(page, "impedance", "%s", list);
    }
}

static void add_delay(const lc_info *info, screen *page)
{
    buffer phrase = {0};
    buffer_add(&phrase, show_amount(info->delay_s, "s").text);
    if (info->wire_delays && info->map.wires > 1) {
        for (size_t wire = 0; wire < info->map.wires; wire++) {
            buffer_format(&phrase, "%s%s", wire > 0 ? ", " : "; by wire ",
                          number_fixed(info->wire_delays[wire] * 1e12, 1).text);
        }
        buffer_add(&phrase, " ps");
    }
    screen_item(page, "delay", "%s", screen_keep(page, &phrase));
}

static void add_line(const lc_info *info, screen *page)
{
    if (info->map.wires == 0) {
        screen_item(page, "port map", "none found");
    } else {
        buffer map = {0};
        port_map_format(&info->map, &map);
        screen_item(page, "port map", "ports=%s (near-far, for %zu wire%s)",
                    screen_keep(page, &map), info->map.wires, show_plural(info->map.wires));
    }
    if (isfinite(info->delay_s)) {
        add_delay(info, page);
    }
    add_impedance(info, page);
}

static void add_metric(screen *page, const char *label, const quality_metric *metric,
                       const char *size_name, int digits)
{
    if (!isfinite(metric->percent)) {
        return;
    }
    buffer phrase = {0};
    /* Rounded down, so that only flawless data reads 100. */
    buffer_format(&phrase, "%s %%",
                  number_fixed(floor(metric->percent * 100 + 1e-6) / 100, 2).text);
    if (metric->percent < 100 && isfinite(metric->worst_size) && isfinite(metric->worst_hz)) {
        buffer_format(&phrase, "; worst at %s, with %s of %s",
                      show_amount(metric->worst_hz, "Hz").text, size_name,
                      number_format(metric->worst_size, digits).text);
    }
    screen_item(page, label, "%s", screen_keep(page, &phrase));
}

static const char *polar_form(double complex value, screen *page)
{
    if (cabs(value) == 0) {
        return "0";
    }
    return arena_format(&page->memory, "%s %4s", number_fixed(20 * log10(cabs(value)), 2).text,
                        number_fixed(carg(value) * 180 / PI, 0).text);
}

/* A wide matrix goes on below, so many columns at a time. */
static void add_matrix_part(const lc_info *info, screen *page, size_t first, size_t count)
{
    table rows = table_start(page, "lrrrrrr");
    table_row(&rows);
    table_text(&rows, NULL);
    for (size_t column = first; column < first + count; column++) {
        table_cell(&rows, TINT_STRONG, "from %zu", column + 1);
    }
    for (size_t row = 0; row < info->ports; row++) {
        table_row(&rows);
        table_cell(&rows, TINT_STRONG, "to %zu", row + 1);
        for (size_t column = first; column < first + count; column++) {
            table_text(&rows, polar_form(info->s[row * info->ports + column], page));
        }
    }
    table_finish(&rows);
}

static void add_matrix(const lc_info *info, screen *page)
{
    const size_t across = 6;
    screen_gap(page);
    screen_add(page, TINT_STRONG, "S at %s and 50 ohm, in dB and degrees",
               show_amount(info->at_hz, "Hz").text);
    screen_end_line(page);
    for (size_t first = 0; first < info->ports; first += across) {
        screen_gap(page);
        add_matrix_part(info, page, first,
                        info->ports - first < across ? info->ports - first : across);
    }
}

static void add_segment(const lc_info *info, screen *page)
{
    screen_add(page, TINT_STRONG, "%s", info->name);
    screen_add(page, TINT_NONE, ": %zu port%s", info->ports, show_plural(info->ports));
    screen_end_line(page);
    screen_gap(page);
    if (info->path) {
        add_file(info, page);
    } else {
        add_model(info, page);
    }
    add_line(info, page);
    if (info->path) {
        add_metric(page, "passivity", &info->quality.passivity, "a gain", 6);
        add_metric(page, "reciprocity", &info->quality.reciprocity, "a mean difference", 2);
        add_metric(page, "causality", &info->quality.causality, "a backward turn", 2);
    }
}

void info_to_screen(const lc_info *info, screen *page)
{
    if (info->ibis) {
        ibis_to_screen(info->ibis, page);
        return;
    }
    if (info->board) {
        board_to_screen(info->name, info->board, page);
        add_impedance(info, page);
    } else {
        add_segment(info, page);
    }
    screen_items(page, "note", &info->remarks);
    if (info->s) {
        add_matrix(info, page);
    }
}
