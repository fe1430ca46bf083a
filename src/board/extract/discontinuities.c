/* What interrupts or loads one wire: vias, series parts, pads and stubs. */
#include "base/text/words.h"
#include "board/extract/extraction.h"
#include "board/route/part.h"

typedef struct lister {
    extraction *job;
    const pcb *board;
    const wire_survey *wire;
    size_t wire_index;
    discontinuities found;
} lister;

static bool name_fits(const char *pattern, const char *name)
{
    const size_t length = strlen(pattern);
    return length > 0 && pattern[length - 1] == '*' ? strncmp(pattern, name, length - 1) == 0
                                                    : words_equal(pattern, name);
}

bool part_model_fits(const char *pattern, const pcb_footprint *part)
{
    return name_fits(pattern, part->reference) || name_fits(pattern, part->value);
}

/* Keeps the list in order; of two at one position, the later comes later. */
static void add(lister *list, discontinuity next)
{
    next.element.wire = list->wire_index % list->job->link.routed->wires_per_lane;
    LIST_ADD(list->job->memory, list->found, next);
    discontinuity *items = list->found.items;
    for (size_t i = list->found.count; i > 1 && items[i - 2].position > next.position; i--) {
        items[i - 1] = items[i - 2];
        items[i - 2] = next;
    }
}

static void add_stub(lister *list, double position, open_stub stub)
{
    if (stub.capacitance + stub.load_farad > 0) {
        add(list, (discontinuity){position, NULL, NO_INDEX, {ELEMENT_STUB, .as.stub = stub}});
    }
}

/* The dielectric from a place on a surface pad to the first copper beneath; of no thickness if
 * there is none. */
static stackup_ply ply_under(const survey *link, const pcb_pad *pad, double complex place)
{
    const size_t last = link->routed->board->layer_count - 1;
    const size_t face = layer_set_has(pad->layers, 0) ? 0 : last;
    for (size_t depth = 1; depth <= last; depth++) {
        const size_t layer = face == 0 ? depth : last - depth;
        if (copper_map_fill_at(&link->map, layer, place)) {
            return stackup_between(&link->stack->layers, face, layer);
        }
    }
    return (stackup_ply){0};
}

/* What a surface pad has beyond the track within it, as parallel plates. Each quarter has its own
 * height, since an antipad or a cut-out may lie under part of it. */
static open_stub pad_load(const lister *list, size_t index)
{
    const pcb_pad *pad = &list->board->pads.items[index];
    const double complex size = pad->high - pad->low;
    double area = creal(size) * cimag(size) - (4 - PI) * pad->corner_radius * pad->corner_radius;
    for (size_t i = 0; i < list->wire->count; i++) {
        const sample *next = &list->wire->samples[i];
        if (layer_set_has(pad->layers, next->step->layer) && pad_distance(pad, next->at) < 0) {
            area -= next->length * next->step->width;
        }
    }
    open_stub load = {0};
    for (size_t i = 0; pad->drill == 0 && area > 0 && i < 4; i++) {
        const double complex within =
            creal(size) * (i % 2 ? 0.75 : 0.25) + I * cimag(size) * (i / 2 ? 0.75 : 0.25);
        const stackup_ply ply =
            ply_under(&list->job->link, pad, pad->at + pad->axis * (pad->low + within));
        if (ply.thickness > 0) {
            load.df = ply.medium.df;
            load.load_farad += VACUUM_PERMITTIVITY * ply.medium.dk * area / 4 / ply.thickness;
        }
    }
    return load;
}

/* Returns whether the user gave the part a model. */
static bool add_user_model(lister *list, double position, size_t footprint)
{
    extraction *job = list->job;
    for (size_t i = 0; i < list->found.count; i++) {
        if (list->found.items[i].footprint == footprint) {
            return true; /* by another of its pads */
        }
    }
    for (size_t i = 0; i < job->part_count; i++) {
        if (part_model_fits(job->parts[i].pattern, &list->board->footprints.items[footprint])) {
            add(list, (discontinuity){position, NULL, footprint, {ELEMENT_MODEL, .as.model = i}});
            return true;
        }
    }
    return false;
}

static void note_unmodelled(extraction *job, size_t footprint)
{
    for (size_t i = 0; i < job->unmodelled.count; i++) {
        if (job->unmodelled.items[i] == footprint) {
            return;
        }
    }
    LIST_ADD(job->memory, job->unmodelled, footprint);
}

static void add_series_part(lister *list, const path_step *step)
{
    const size_t footprint = list->board->pads.items[step->pads[0]].footprint;
    const pcb_footprint *part = &list->board->footprints.items[footprint];
    const double value = part_value(part);
    add_stub(list, step->position, pad_load(list, step->pads[0]));
    if (add_user_model(list, step->position, footprint)) {
        /* It takes the place of the value. */
    } else if (isnan(value)) {
        note_unmodelled(list->job, footprint);
    } else {
        const series_part series = part_kind_of(part) == PART_RESISTOR
                                       ? (series_part){value, INFINITY}
                                       : (series_part){0, value};
        add(list,
            (discontinuity){step->position, NULL, NO_INDEX, {ELEMENT_SERIES, .as.series = series}});
    }
    add_stub(list, step->position, pad_load(list, step->pads[1]));
}

/* A stub is taken to have the section of the wire where it leaves. */
static void add_branch(lister *list, const path_branch *branch)
{
    extraction *job = list->job;
    const sample *root = &list->wire->samples[survey_find_sample(list->wire, branch->position)];
    const rlgc_matrices *section = &job->sections.solved[root->section];
    open_stub stub = branch->pad == NO_INDEX ? (open_stub){0} : pad_load(list, branch->pad);
    stub.inductance = branch->length * section->inductance.at[0][0];
    stub.capacitance = branch->length * section->capacitance.at[0][0];
    stub.df = section->dielectric_loss.at[0][0] / section->capacitance.at[0][0];
    stub.load_farad += (double)branch->vias * job->link.assumed->stub_via;
    add_stub(list, branch->position, stub);
    if (branch->pad == NO_INDEX) {
        return;
    }
    const size_t footprint = list->board->pads.items[branch->pad].footprint;
    const pcb_footprint *part = &list->board->footprints.items[footprint];
    const size_t *ends = routed_wire(job->link.routed, list->wire_index)->ends;
    if (!part->not_fitted && part_kind_of(part) != PART_TEST_POINT && footprint != ends[0] &&
        footprint != ends[1] && !add_user_model(list, branch->position, footprint)) {
        note_unmodelled(job, footprint);
    }
}

discontinuities list_discontinuities(extraction *job, size_t wire)
{
    const wire_path *path = &job->link.routed->paths[wire];
    lister list = {job, job->link.routed->board, &job->link.wires[wire], wire, {0}};
    add_stub(&list, 0, pad_load(&list, path->from_pad));
    for (size_t i = 0; i < path->steps.count; i++) {
        const path_step *step = &path->steps.items[i];
        if (step->kind == STEP_PART) {
            add_series_part(&list, step);
        } else if (step->kind == STEP_VIA && step->layer != step->end_layer) {
            add(&list, (discontinuity){step->position, step, NO_INDEX, {.kind = ELEMENT_VIA}});
        }
    }
    for (size_t i = 0; i < path->branches.count; i++) {
        add_branch(&list, &path->branches.items[i]);
    }
    add_stub(&list, path->length, pad_load(&list, path->to_pad));
    return list.found;
}
