/* With its delay taken out, a thru changes little from row to row. A jump is a change many times
 * that of the rows around it. Two jumps that cancel enclose bad rows, and a lone one is a step. */
#include "base/text/quantity.h"
#include "network/flaws/flaws.h"
#include "network/resample/resample.h"

/* A jump is this share of the thru, and this many times the change next to it. A resonance has
 * skirts that break the second rule, unless it is narrower than a quarter of a step. */
#define JUMP_SHARE 0.25
#define JUMP_RATIO 8.0
/* Under this amplitude, a measured thru may be noise. */
#define LEAST_THRU 0.05
/* Powers out of all ports, for a unit wave into one. */
#define DEAD_POWER 1e-18
#define PASSIVE_POWER 1.05
#define SPIKE_POWER 1.2
/* More bad rows than this share, and the rest of the sweep is not to be trusted either. */
#define MOST_BAD_SHARE 0.1

enum {
    LONGEST_RUN = 6, /* of rows that interpolation may replace */
    MOST_NAMED = 4
};

typedef enum row_state {
    ROW_GOOD,
    ROW_SUSPECT, /* a dip, which a very narrow resonance could make */
    ROW_STEP,    /* the first after a jump that does not come back */
    ROW_GAP,     /* in a run of zeros too long to repair */
    ROW_BAD
} row_state;

/* One direction of one wire. */
typedef struct thru_scan {
    const lc_network *network;
    size_t out, in;
    double delay;
    double *change; /* from the row before */
    row_state *states;
} thru_scan;

static double complex thru_at(const thru_scan *scan, size_t point)
{
    return network_at(scan->network, point, scan->out, scan->in);
}

static double step_to(const thru_scan *scan, size_t point)
{
    return scan->network->frequency[point] - scan->network->frequency[point - 1];
}

static void measure_changes(const thru_scan *scan)
{
    double step = 0;
    double complex turn = 1;
    for (size_t point = 1; point < scan->network->points; point++) {
        if (step_to(scan, point) != step) {
            step = step_to(scan, point);
            turn = delay_phasor(step, scan->delay);
        }
        scan->change[point] =
            sqrt(complex_power(thru_at(scan, point) - thru_at(scan, point - 1) * turn));
    }
}

static bool is_large(const thru_scan *scan, size_t point)
{
    const double power =
        fmax(complex_power(thru_at(scan, point)), complex_power(thru_at(scan, point - 1)));
    return power > LEAST_THRU * LEAST_THRU &&
           scan->change[point] * scan->change[point] > JUMP_SHARE * JUMP_SHARE * power;
}

/* Whether the change at `jump` dwarfs that at `beside`, hertz for hertz. */
static bool stands_out(const thru_scan *scan, size_t jump, size_t beside)
{
    return beside >= scan->network->points ||
           scan->change[jump] > JUMP_RATIO * scan->change[beside] *
                                    fmax(1, step_to(scan, jump) / step_to(scan, beside));
}

static bool is_blank(const thru_scan *scan, size_t point)
{
    return complex_power(thru_at(scan, point)) < DEAD_POWER;
}

/* No resonance leaves an exact zero, gives gain, or turns the phase and keeps the size. */
static bool is_unphysical(const thru_scan *scan, size_t point, size_t good)
{
    return is_blank(scan, point) ||
           network_power_from(scan->network, point, scan->in) > SPIKE_POWER ||
           fabs(cabs(thru_at(scan, point)) / cabs(thru_at(scan, good)) - 1) < 0.1;
}

static void set_state(const thru_scan *scan, size_t point, row_state state)
{
    scan->states[point] = state > scan->states[point] ? state : scan->states[point];
}

/* `enter` is the first row after one jump, and `leave` the first after the last jump near it. */
static void classify(const thru_scan *scan, size_t enter, size_t leave)
{
    const double *hz = scan->network->frequency;
    const double complex expected =
        thru_at(scan, enter - 1) * delay_phasor(hz[leave] - hz[enter - 1], scan->delay);
    if (leave == enter || cabs(thru_at(scan, leave) - expected) > scan->change[enter] / 2) {
        const bool blank = is_blank(scan, enter - 1) || is_blank(scan, leave);
        set_state(scan, enter - (is_blank(scan, enter - 1) ? 1 : 0), blank ? ROW_GAP : ROW_STEP);
        return;
    }
    for (size_t point = enter; point < leave; point++) {
        set_state(scan, point, is_unphysical(scan, point, enter - 1) ? ROW_BAD : ROW_SUSPECT);
    }
}

/* The 0 Hz row and the one after it have rules of their own; see resample/delay.h. */
static void find_jumps(const thru_scan *scan)
{
    const size_t points = scan->network->points;
    measure_changes(scan);
    for (size_t enter = scan->network->frequency[0] == 0 ? 3 : 2; enter < points; enter++) {
        if (!is_large(scan, enter) || !stands_out(scan, enter, enter - 1)) {
            continue;
        }
        size_t leave = enter;
        for (size_t point = enter + 1; point <= enter + LONGEST_RUN && point < points; point++) {
            leave = is_large(scan, point) ? point : leave;
        }
        if (stands_out(scan, leave, leave + 1)) {
            classify(scan, enter, leave);
            enter = leave;
        }
    }
}

/* For all ports in one pass, since find_spikes() reads the whole network for each. */
static bool may_have_spikes(const lc_network *network)
{
    bool may = false;
#pragma omp parallel for reduction(||                                                             \
                                   : may) if (network->points * network->ports * network->ports > \
                                              500000)
    for (size_t point = 0; point < network->points; point++) {
        for (size_t port = 0; port < network->ports; port++) {
            may = may || network_power_from(network, point, port) > SPIKE_POWER;
        }
    }
    return may;
}

static void find_spikes(const thru_scan *scan)
{
    double before = INFINITY;
    double power = INFINITY;
    for (size_t point = 0; point < scan->network->points; point++) {
        const double after = network_power_from(scan->network, point, scan->in);
        if (power > SPIKE_POWER && fmax(before, after) < PASSIVE_POWER) {
            set_state(scan, point - 1, ROW_BAD);
        }
        before = power;
        power = after;
    }
}

/* "380 MHz to 420 MHz, 1 GHz", with the first of them in `*from_hz`; NULL if no row is so. */
static const char *name_rows(arena *memory, const lc_network *network, const row_state *states,
                             row_state wanted, double *from_hz)
{
    const char *names = NULL;
    size_t runs = 0;
    for (size_t point = 0; point < network->points; point++) {
        const size_t first = point;
        while (states[first] == wanted && point + 1 < network->points &&
               states[point + 1] == wanted) {
            point++;
        }
        if (states[first] != wanted || runs++ >= MOST_NAMED) {
            continue;
        }
        *from_hz = names ? *from_hz : network->frequency[first];
        names = arena_format(memory, "%s%s%s%s%s", names ? names : "", names ? ", " : "",
                             quantity_show_hz(network->frequency[first]).text,
                             point > first ? " to " : "",
                             point > first ? quantity_show_hz(network->frequency[point]).text : "");
    }
    return runs > MOST_NAMED
               ? arena_format(memory, "%s and %zu more places", names, runs - MOST_NAMED)
               : names;
}

static void list_rows(const lc_network *network, const row_state *states, bool repaired,
                      flaw_list *flaws)
{
    const data_flaw kinds[] = {
        [ROW_SUSPECT] = {0, HARM_SUSPECT,
                         "leave the trend of their neighbours, as bad rows or a very narrow "
                         "resonance would; sweep there again with finer steps"},
        [ROW_STEP] = {0, HARM_TIME,
                      "start with a jump in phase or size that no passive channel has; check the "
                      "calibration, and how any two sweeps were joined"},
        [ROW_GAP] = {0, HARM_ALL, "are in a long run of zeros; measure the missing band"},
        [ROW_BAD] = repaired ? (data_flaw){0, HARM_NONE,
                                           "cannot be physical beside their neighbours, so they "
                                           "were replaced by interpolation"}
                             : (data_flaw){0, HARM_ALL,
                                           "cannot be physical, and are too many to repair; "
                                           "measure it again"}};
    for (row_state state = ROW_SUSPECT; state <= ROW_BAD; state++) {
        data_flaw flaw = kinds[state];
        const char *names = name_rows(&flaws->memory, network, states, state, &flaw.from_hz);
        if (names) {
            flaw.text = arena_format(&flaws->memory, "the rows at %s %s", names, flaw.text);
            flaws_add(flaws, flaw);
        }
    }
}

static void copy_row(lc_network *to, size_t to_point, const lc_network *from, size_t from_point)
{
    to->frequency[to_point] = from->frequency[from_point];
    for (size_t i = 0; i < from->ports * from->ports; i++) {
        network_matrix(to, to_point)[i] = network_matrix(from, from_point)[i];
    }
}

static lc_status replace_bad_rows(lc_network *network, const double *delays,
                                  const row_state *states, size_t bad, lc_error *error)
{
    lc_network *good = NULL;
    lc_network *filled = NULL;
    TRY(network_new(network->ports, network->points - bad, &good, error));
    for (size_t point = 0, kept = 0; point < network->points; point++) {
        if (states[point] != ROW_BAD) {
            copy_row(good, kept++, network, point);
        }
    }
    const lc_status status = network_resample(good, delays, network_grid(network), &filled, error);
    if (status == LC_OK) {
        network_swap_samples(network, filled);
    }
    lc_network_free(good);
    lc_network_free(filled);
    return status;
}

static bool is_dead(const lc_network *network, size_t point)
{
    bool dead = true;
    for (size_t port = 0; dead && port < network->ports; port++) {
        dead = network_power_from(network, point, port) < DEAD_POWER;
    }
    return dead;
}

/* Rows of zeros that pad the sweep, as against a loss that fades to nothing. */
static void drop_padding(lc_network *network, flaw_list *flaws)
{
    size_t first = 0;
    size_t end = network->points;
    while (first + 1 < end && is_dead(network, first)) {
        first++;
    }
    while (end - 1 > first && is_dead(network, end - 1)) {
        end--;
    }
    end = network_power_from(network, end - 1, 0) > 1e-8 ? end : network->points;
    if (end - first < network->points) {
        const char *text = arena_format(
            &flaws->memory, "the rows outside %s to %s hold only zeros, so they are left out",
            quantity_show_hz(network->frequency[first]).text,
            quantity_show_hz(network->frequency[end - 1]).text);
        flaws_add(flaws, (data_flaw){first > 0 ? 0 : network->frequency[end], HARM_NONE, text});
        network_keep_points(network, first, end);
    }
}

/* Short runs of zeros, which need no trend to show them. */
static void find_dead_rows(const lc_network *network, row_state *states)
{
    size_t live = 0;
    for (size_t point = 1; point < network->points; point++) {
        if (is_dead(network, point)) {
            continue;
        }
        for (size_t dead = live + 1; dead < point; dead++) {
            states[dead] = point - live <= LONGEST_RUN + 1 ? ROW_BAD : ROW_GAP;
        }
        live = point;
    }
}

static lc_status repair(arena *memory, lc_network *network, const double *delays, flaw_list *flaws,
                        lc_error *error)
{
    const size_t wires = network_wires(network);
    double *change = arena_array(memory, network->points, sizeof *change);
    row_state *states = arena_array(memory, network->points, sizeof *states);
    TRY(arena_status(memory, error));
    find_dead_rows(network, states);
    const bool has_gain = may_have_spikes(network);
    for (size_t port = 0; port < 2 * wires; port++) {
        const thru_scan scan = {
            network, (port + wires) % (2 * wires), port, delays[port % wires], change, states};
        find_jumps(&scan);
        if (has_gain) {
            find_spikes(&scan);
        }
    }
    size_t bad = 0;
    for (size_t point = 0; point < network->points; point++) {
        bad += states[point] == ROW_BAD;
    }
    const bool repairable =
        (double)bad <= fmax(LONGEST_RUN, MOST_BAD_SHARE * (double)network->points);
    list_rows(network, states, repairable, flaws);
    TRY(arena_status(&flaws->memory, error));
    return bad > 0 && repairable ? replace_bad_rows(network, delays, states, bad, error) : LC_OK;
}

lc_status network_repair_rows(lc_network *network, const double *delays, flaw_list *flaws,
                              lc_error *error)
{
    arena memory = {0};
    drop_padding(network, flaws);
    const lc_status status = repair(&memory, network, delays, flaws, error);
    arena_free(&memory);
    return status;
}
