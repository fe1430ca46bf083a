/* NEXT and FEXT between lanes that are neighbours on one layer. The mutual inductance and
 * capacitance of the two lanes' joint cross-section are summed over short lengths, and lumped. */
#include <stdlib.h>

#include "board/extract/extraction.h"

/* Lumping leaves FEXT as it is, and overstates NEXT by x / sin x with x the angle of this length:
 * by 0.3 dB at 5 GHz. */
#define LUMP_LENGTH 2e-3

/* One sample of a lane's outer wire that has another lane beside it. */
struct neighbour_use {
    const sample *own;
    size_t wire;
    side towards;
    size_t section;
    bool mirrored;
};

typedef struct lump {
    lane_coupling coupling;
    size_t bin;
    bool opposed, placed;
    double length, positions[2]; /* the latter are weighted by length until the end */
} lump;

typedef LIST_OF(lump) lumps;

static const sample *sample_seen(const survey *link, const surroundings *seen)
{
    return &link->wires[seen->wire].samples[seen->sample];
}

neighbour_uses crosstalk_request_sections(extraction *job)
{
    const survey *link = &job->link;
    const size_t n = link->routed->wires_per_lane;
    neighbour_uses uses = {0};
    for (size_t wire = 0; wire < link->routed->wire_count; wire++) {
        for (size_t i = 0; i < 2 * link->wires[wire].count; i++) {
            const neighbour_use use = {&link->wires[wire].samples[i / 2], wire, (side)(i % 2), 0,
                                       false};
            const size_t other = use.own->sides[use.towards].wire;
            if (other != NO_INDEX && other / n > wire / n) {
                LIST_ADD(job->memory, uses, use);
            }
        }
    }
    for (size_t i = 0; i < uses.count; i++) {
        neighbour_use *use = &uses.items[i];
        const surroundings *seen = &use->own->sides[use->towards];
        const lane_view near = survey_view_lane(link, use->wire, use->own);
        const lane_view far = survey_view_lane(link, seen->wire, sample_seen(link, seen));
        const section_use request = {
            section_key_of_neighbours(link, use->own, use->towards, &near, &far), use->own->length,
            &use->section, &use->mirrored};
        LIST_ADD(job->memory, job->sections.uses, request);
    }
    return uses;
}

static void add_use(const extraction *job, const neighbour_use *use, lump *sum)
{
    const survey *link = &job->link;
    const size_t n = link->routed->wires_per_lane;
    const surroundings *seen = &use->own->sides[use->towards];
    const lane_view near = survey_view_lane(link, use->wire, use->own);
    const lane_view far = survey_view_lane(link, seen->wire, sample_seen(link, seen));
    const rlgc_matrices *section = &job->sections.solved[use->section];
    const size_t last = near.count + far.count - 1;
    const bool backwards = use->towards == SIDE_LEFT;
    const double length = use->own->length;
    for (size_t i = 0; i < near.count; i++) {
        for (size_t k = 0; k < far.count; k++) {
            const size_t a = near.wires[backwards ? near.count - 1 - i : i] % n;
            const size_t b = far.wires[backwards != seen->opposed ? far.count - 1 - k : k] % n;
            const size_t row = use->mirrored ? last - i : i;
            const size_t column = use->mirrored ? last - near.count - k : near.count + k;
            sum->coupling.inductance[a][b] +=
                (seen->opposed ? -length : length) * section->inductance.at[row][column];
            sum->coupling.skin_resistance[a][b] +=
                (seen->opposed ? -length : length) * section->skin_resistance.at[row][column];
            sum->coupling.capacitance[a][b] += length * section->capacitance.at[row][column];
        }
    }
    sum->length += length;
    sum->positions[0] += length * use->own->position;
    sum->positions[1] += length * sample_seen(link, seen)->position;
}

static lumps gather_lumps(extraction *job, neighbour_uses uses)
{
    const size_t n = job->link.routed->wires_per_lane;
    lumps found = {0};
    for (size_t i = 0; i < uses.count && !job->memory->failed; i++) {
        const neighbour_use *use = &uses.items[i];
        const surroundings *seen = &use->own->sides[use->towards];
        const lump fresh = {.coupling.lanes = {use->wire / n, seen->wire / n},
                            .bin = (size_t)(use->own->position / LUMP_LENGTH),
                            .opposed = seen->opposed};
        size_t k = found.count;
        while (k > 0 && (found.items[k - 1].bin != fresh.bin ||
                         found.items[k - 1].opposed != fresh.opposed ||
                         found.items[k - 1].coupling.lanes[0] != fresh.coupling.lanes[0] ||
                         found.items[k - 1].coupling.lanes[1] != fresh.coupling.lanes[1])) {
            k--;
        }
        if (k == 0) {
            LIST_ADD(job->memory, found, fresh);
            k = found.count;
        }
        if (k > 0) {
            add_use(job, use, &found.items[k - 1]);
        }
    }
    return found;
}

/* How many elements lie before a position, to the nearest. */
static size_t elements_before(const lane_chain *chain, double position)
{
    size_t count = 0;
    for (double start = 0; count < chain->count; start = chain->items[count++].position) {
        if ((start + chain->items[count].position) / 2 > position) {
            break;
        }
    }
    return count;
}

/* The lump that passes over the least of other lumps' lengths: none, unless lanes run against one
 * another, when some lumps must be moved along a lane. */
static lump *next_lump(lumps found)
{
    double earliest[MOST_LINK_LANES];
    for (size_t lane = 0; lane < MOST_LINK_LANES; lane++) {
        earliest[lane] = INFINITY;
    }
    for (size_t i = 0; i < 2 * found.count; i++) {
        const lump *next = &found.items[i / 2];
        double *least = &earliest[next->coupling.lanes[i % 2]];
        *least = !next->placed && next->positions[i % 2] < *least ? next->positions[i % 2] : *least;
    }
    lump *best = NULL;
    double least_skip = INFINITY;
    for (lump *next = found.items; next < found.items + found.count; next++) {
        const double skip = next->positions[0] - earliest[next->coupling.lanes[0]] +
                            next->positions[1] - earliest[next->coupling.lanes[1]];
        if (!next->placed && (!best || skip < least_skip)) {
            best = next;
            least_skip = skip;
        }
    }
    return best;
}

lc_status crosstalk_couple(extraction *job, neighbour_uses uses, lc_error *error)
{
    const lumps found = gather_lumps(job, uses);
    TRY(arena_status(job->memory, error));
    for (size_t i = 0; i < 2 * found.count; i++) {
        lump *next = &found.items[i / 2];
        next->positions[i % 2] /= next->length;
        next->coupling.after[i % 2] = elements_before(
            &job->circuit.lanes[next->coupling.lanes[i % 2]], next->positions[i % 2]);
    }
    for (size_t i = 0; i < found.count; i++) {
        lump *next = next_lump(found);
        next->placed = true;
        LIST_ADD(job->memory, job->circuit.couplings, next->coupling);
    }
    return arena_status(job->memory, error);
}
