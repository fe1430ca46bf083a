#include "board/measure.h"

#include <stdlib.h>

#include "board/geometry.h"

/* For one wire in a mode. */
typedef struct modal_line {
    double inductance, capacitance;
} modal_line;

board_place layout_place_of_step(const board_layout *layout, const path_step *step,
                                 double complex at)
{
    return (board_place){net_short_name(&layout->board, step->net),
                         layout->board.layer_names[step->layer], creal(at), cimag(at)};
}

board_place layout_place(const board_layout *layout, size_t wire, double position)
{
    const wire_survey *samples = &layout->extracted.link.wires[wire];
    const sample *found = &samples->samples[survey_find_sample(samples, position)];
    return layout_place_of_step(layout, found->step, found->at);
}

/* In a trio, the differential mode of the two wires that are most tightly coupled. */
static modal_line mode_of(const line_slice *line, size_t n, mode_kind mode)
{
    modal_line sum = {0, 0};
    for (size_t i = 0; mode == MODE_COMMON && i < n * n; i++) {
        sum.inductance += line->inductance[i / n][i % n] / (double)n;
        sum.capacitance += line->capacitance[i / n][i % n] / (double)n;
    }
    if (mode == MODE_COMMON) {
        return sum;
    }
    size_t a = 0;
    size_t b = 1;
    for (size_t i = 0; n == 3 && i < 2; i++) {
        if (line->inductance[i][2] > line->inductance[a][b]) {
            a = i;
            b = 2;
        }
    }
    const double capacitance =
        (line->capacitance[a][a] + line->capacitance[b][b]) / 2 - line->capacitance[a][b];
    return (modal_line){(line->inductance[a][a] + line->inductance[b][b]) / 2 -
                            line->inductance[a][b],
                        capacitance};
}

static modal_line sum_mode(const board_layout *layout, size_t lane, mode_kind mode, double from,
                           double to)
{
    const link_circuit *circuit = &layout->extracted.circuit;
    const lane_chain *chain = &circuit->lanes[lane];
    modal_line sum = {0, 0};
    double start = 0;
    for (size_t i = 0; i < chain->count && start <= to; start = chain->items[i++].position) {
        const lane_element *next = &chain->items[i];
        const double middle = (start + next->position) / 2;
        if (next->kind == ELEMENT_LINE && middle >= from && middle < to) {
            const modal_line more = mode_of(next->as.line, circuit->layout.wires_per_lane, mode);
            sum.inductance += more.inductance;
            sum.capacitance += more.capacitance;
        }
    }
    return sum;
}

static double mode_ohm(modal_line line)
{
    return line.capacitance > 0 ? sqrt(line.inductance / line.capacitance) : NAN;
}

double layout_impedance(const board_layout *layout, size_t lane, mode_kind mode, double from,
                        double to)
{
    const double n = (double)layout->routed->wires_per_lane;
    const double odd =
        mode == MODE_COMMON ? 0 : mode_ohm(sum_mode(layout, lane, MODE_DIFFERENTIAL, from, to));
    const double even =
        mode == MODE_DIFFERENTIAL ? 0 : mode_ohm(sum_mode(layout, lane, MODE_COMMON, from, to));
    return mode == MODE_DIFFERENTIAL ? 2 * odd : ((n - 1) * odd + even) / n;
}

impedance_span layout_impedance_span(const board_layout *layout, size_t lane, mode_kind mode)
{
    const size_t wire = lane * layout->routed->wires_per_lane;
    const double length = layout->routed->paths[wire].length;
    const double window = fmin(layout->assumed.impedance_window, length);
    const size_t steps = (size_t)ceil(10 * (length - window) / window);
    impedance_span span = {{.value = NAN}, {.value = NAN}};
    for (size_t i = 0; i <= steps; i++) {
        const double from = steps ? (length - window) * (double)i / (double)steps : 0;
        const placed_value here = {layout_impedance(layout, lane, mode, from, from + window),
                                   layout_place(layout, wire, from + window / 2)};
        span.least = isnan(span.least.value) || here.value < span.least.value ? here : span.least;
        span.most = isnan(span.most.value) || here.value > span.most.value ? here : span.most;
    }
    return span;
}

static double traced_length(const board_layout *layout, size_t wire)
{
    const wire_survey *samples = &layout->extracted.link.wires[wire];
    double length = layout->extracted.extra_length[wire];
    for (size_t i = 0; i < samples->count; i++) {
        length += samples->samples[i].length * samples->samples[i].line_share;
    }
    return length;
}

double layout_slowness(const board_layout *layout, size_t lane)
{
    const size_t n = layout->routed->wires_per_lane;
    const modal_line whole = sum_mode(layout, lane, MODE_DIFFERENTIAL, 0, INFINITY);
    double length = 0;
    for (size_t wire = lane * n; wire < (lane + 1) * n; wire++) {
        length += traced_length(layout, wire) / (double)n;
    }
    return length > 0 ? sqrt(whole.inductance * whole.capacitance) / length : 1 / SPEED_OF_LIGHT;
}

double layout_wire_slowness(const board_layout *layout, size_t wire)
{
    return layout_slowness(layout, wire / layout->routed->wires_per_lane);
}

double layout_wire_delay(const board_layout *layout, size_t wire)
{
    return traced_length(layout, wire) * layout_wire_slowness(layout, wire) +
           layout->extracted.via_delay[wire];
}

double layout_via_height(const board_layout *layout, size_t wire)
{
    const wire_path *path = &layout->routed->paths[wire];
    double height = 0;
    for (size_t i = 0; i < path->steps.count; i++) {
        const path_step *step = &path->steps.items[i];
        height += step->kind != STEP_VIA
                      ? 0
                      : fabs(stackup_depth(&layout->stack.layers, step->layer) -
                             stackup_depth(&layout->stack.layers, step->end_layer));
    }
    return height;
}

typedef struct spacing {
    const sample *at;
    double gap, least;
} spacing;

static double gap_of(const board_layout *layout, size_t wire, const sample *at,
                     const surroundings *seen, spacing_kind kind)
{
    const size_t n = layout->routed->wires_per_lane;
    const bool is_outer = at->step->layer == 0 || at->step->layer + 1 == layout->board.layer_count;
    switch (kind) {
    case SPACING_IN_LANE:
        return seen->wire / n == wire / n && !seen->opposed ? seen->wire_gap : INFINITY;
    case SPACING_BETWEEN_LANES:
        return seen->wire / n != wire / n ? seen->wire_gap : INFINITY;
    case SPACING_TO_SIGNALS_OUTER:
        return is_outer && isinf(seen->ground_gap) ? seen->signal_gap : INFINITY;
    default:
        return seen->signal_gap;
    }
}

static int compare_spacings(const void *first, const void *second)
{
    const spacing *a = first;
    const spacing *b = second;
    const double difference = (a->gap - a->least) - (b->gap - b->least);
    return difference != 0 ? (difference < 0 ? -1 : 1) : a->at < b->at ? -1 : a->at > b->at;
}

/* `found` has room for the wire's samples. */
static spacing sustained_spacing(const board_layout *layout, size_t wire, spacing_rule rule,
                                 spacing *found)
{
    const survey *link = &layout->extracted.link;
    size_t count = 0;
    for (size_t i = 0; i < link->wires[wire].count; i++) {
        const sample *at = &link->wires[wire].samples[i];
        const double gap = fmin(gap_of(layout, wire, at, &at->sides[0], rule.kind),
                                gap_of(layout, wire, at, &at->sides[1], rule.kind));
        const double least = rule.fixed + rule.per_width * at->step->width +
                             (rule.per_height > 0 ? rule.per_height * survey_height(link, at) : 0);
        if (isfinite(gap) && isfinite(least)) {
            found[count++] = (spacing){at, round(gap * 1e6) / 1e6, least};
        }
    }
    qsort(found, count, sizeof *found, compare_spacings);
    double left = fmin(layout->assumed.spacing_run, layout->routed->paths[wire].length / 2);
    for (size_t i = 0; i < count; i++) {
        left -= found[i].at->length;
        if (left <= 0) {
            return found[i];
        }
    }
    return (spacing){NULL, NAN, NAN};
}

placed_value layout_worst_spacing(const board_layout *layout, spacing_rule rule, double *least)
{
    spacing worst = {NULL, NAN, NAN};
    arena scratch = {0};
    for (size_t wire = 0; wire < layout->routed->wire_count; wire++) {
        spacing *room =
            arena_array(&scratch, layout->extracted.link.wires[wire].count, sizeof *room);
        const spacing next = room ? sustained_spacing(layout, wire, rule, room) : worst;
        worst = !worst.at || next.gap - next.least < worst.gap - worst.least ? next : worst;
    }
    arena_free(&scratch);
    *least = worst.least;
    return (placed_value){worst.gap,
                          worst.at ? layout_place_of_step(layout, worst.at->step, worst.at->at)
                                   : (board_place){0}};
}

/* Wherever the shortest wire is beside the longest, their positions differ by the skew so far. */
board_place layout_skew_place(const board_layout *layout, size_t lane)
{
    const survey *link = &layout->extracted.link;
    const size_t n = layout->routed->wires_per_lane;
    size_t shortest = lane * n;
    size_t longest = shortest;
    for (size_t wire = lane * n; wire < (lane + 1) * n; wire++) {
        const double delay = layout_wire_delay(layout, wire);
        shortest = delay < layout_wire_delay(layout, shortest) ? wire : shortest;
        longest = delay >= layout_wire_delay(layout, longest) ? wire : longest;
    }
    const wire_survey *samples = &link->wires[shortest];
    double lag = 0;
    double position = 0;
    placed_value greatest = {0, layout_place(layout, shortest, 0)};
    for (size_t i = 0; i <= samples->count; i++) {
        const bool is_end = i == samples->count;
        const sample *own = &samples->samples[i - is_end];
        const lane_view view = survey_view_lane(link, shortest, own);
        double now = is_end ? layout->routed->paths[longest].length - own->position : NAN;
        for (size_t k = 0; !is_end && k < view.count; k++) {
            now = view.wires[k] == longest ? view.samples[k]->position - own->position : now;
        }
        if (now - lag > greatest.value) {
            greatest = (placed_value){
                now - lag, layout_place(layout, shortest, (position + own->position) / 2)};
        }
        position = isnan(now) ? position : own->position;
        lag = isnan(now) ? lag : now;
    }
    return greatest.place;
}

board_place layout_crosstalk_place(const board_layout *layout)
{
    const link_circuit *circuit = &layout->extracted.circuit;
    const size_t n = circuit->layout.wires_per_lane;
    placed_value strongest = {0};
    for (size_t i = 0; i < circuit->couplings.count; i++) {
        const lane_coupling *next = &circuit->couplings.items[i];
        const lane_chain *chain = &circuit->lanes[next->lanes[0]];
        for (size_t k = 0; k < n * n; k++) {
            if (fabs(next->inductance[k / n][k % n]) > 1.01 * strongest.value) {
                strongest = (placed_value){
                    fabs(next->inductance[k / n][k % n]),
                    layout_place(layout, next->lanes[0] * n + k / n,
                                 next->after[0] > 0 ? chain->items[next->after[0] - 1].position
                                                    : 0)};
            }
        }
    }
    return strongest.place;
}

/* The capacitance, or inductance over Z0^2, that a matched line would not have. */
static double excess_farad(const lane_element *element)
{
    if (element->kind == ELEMENT_VIA) {
        const via_circuit *odd = &element->as.via->odd;
        const double ratio = via_circuit_ohm(odd) / REFERENCE_OHM;
        return via_circuit_delay(odd) * fabs(ratio - 1 / ratio) / REFERENCE_OHM;
    }
    return element->kind == ELEMENT_STUB
               ? element->as.stub.capacitance + element->as.stub.load_farad
           : element->kind == ELEMENT_MODEL ? INFINITY
                                            : 0;
}

board_place layout_discontinuity_place(const board_layout *layout)
{
    const link_circuit *circuit = &layout->extracted.circuit;
    placed_value largest = {0};
    for (size_t lane = 0; lane < circuit->layout.lanes; lane++) {
        for (size_t i = 0; i < circuit->lanes[lane].count; i++) {
            const lane_element *next = &circuit->lanes[lane].items[i];
            const size_t wire =
                lane * circuit->layout.wires_per_lane + (next->wire == NO_INDEX ? 0 : next->wire);
            if (excess_farad(next) > largest.value) {
                largest =
                    (placed_value){excess_farad(next), layout_place(layout, wire, next->position)};
            }
        }
    }
    return largest.place;
}
