#include "ibis/chip.h"

#include <math.h>

#include "base/text/quantity.h"
#include "base/text/words.h"

enum {
    MOST_SUBMODELS = 16
};

/* No die has more, in farads; a scale letter is missing. */
static const double LARGEST_PAD = 1e-8;

/* The model first, then its submodels and the series model. */
typedef struct model_set {
    ibis_model models[MOST_SUBMODELS + 2];
    added_submodel submodels[MOST_SUBMODELS];
    size_t count;
    ibis_circuit circuit;
} model_set;

static const ibis_model *want(model_set *set, const ibis_entry *entry)
{
    for (size_t i = 0; i < set->count; i++) {
        if (set->models[i].entry == entry) {
            return &set->models[i];
        }
    }
    set->models[set->count].entry = entry;
    return &set->models[set->count++];
}

static lc_status want_submodel(const ibis_index *index, const ibis_entry *row, model_set *set,
                               lc_error *error)
{
    static const char *const modes[] = {"Driving", "Non-Driving", "All", NULL};
    const ibis_entry *entry = ibis_find(index, IBIS_SUBMODEL, NULL, row->name);
    const int mode = words_find(modes, row->other);
    const char *fault = !entry     ? "is not in this file"
                        : mode < 0 ? "needs a mode: Driving, Non-Driving or All"
                        : set->circuit.submodel_count == MOST_SUBMODELS ? "is one too many"
                                                                        : NULL;
    if (fault) {
        return error_at(error, LC_ERROR_FORMAT, index->source.path, row->line, "the submodel %s %s",
                        row->name, fault);
    }
    set->submodels[set->circuit.submodel_count++] =
        (added_submodel){want(set, entry), mode != 1, mode != 0};
    return LC_OK;
}

static lc_status read_set(arena *memory, const ibis_index *index, const ibis_choice *choice,
                          model_set *set, lc_error *error)
{
    set->circuit = (ibis_circuit){.model = want(set, choice->model), .submodels = set->submodels};
    for (const ibis_entry *row = index->first[IBIS_ADDED_SUBMODEL]; row; row = row->next) {
        TRY(row->owner == choice->model ? want_submodel(index, row, set, error) : LC_OK);
    }
    set->circuit.series = choice->series ? want(set, choice->series) : NULL;
    return ibis_read_models(memory, &index->source, set->models, set->count, error);
}

/* Returns why the model cannot serve, or NULL. */
static const char *fit_corner(const ibis_circuit *circuit, ibis_use use, const thevenin *source,
                              ibis_chip *chip)
{
    const ibis_model *model = circuit->model;
    ibis_equivalent *fit = &chip->corners[circuit->corner];
    *fit = ibis_equivalent_start(circuit);
    if (ibis_type_has(model->entry, "series")) {
        fit->termination =
            1 / ibis_series_conductance(model, circuit->corner, chip->criteria.amplitude);
        return NULL;
    }
    if (ibis_type_has(model->entry, "diff")) {
        return "is defined by an [External Model], which lanecheck does not run";
    }
    if (!(fit->c_comp >= 0 && fit->c_comp < LARGEST_PAD)) {
        return isnan(fit->c_comp) ? "has no C_comp" : "has an impossible C_comp; check its unit";
    }
    if (use != IBIS_AS_DRIVER && ibis_can_receive(model->entry)) {
        ibis_fit_receiver(circuit, &chip->criteria, source ? *source : (thevenin){0, INFINITY},
                          fit);
    }
    return use != IBIS_AS_RECEIVER && ibis_can_drive(model->entry)
               ? ibis_fit_driver(circuit, &chip->criteria, fit)
               : NULL;
}

static lc_status fit_corners(model_set *set, ibis_use use, const thevenin *source, ibis_chip *chip,
                             lc_error *error)
{
    for (ibis_corner corner = IBIS_TYP; corner < IBIS_CORNERS; corner++) {
        set->circuit.corner = corner;
        const char *fault = fit_corner(&set->circuit, use, source, chip);
        if (fault) {
            return error_at(error, LC_ERROR_DATA, chip->path, set->models[0].entry->line, "%s%s %s",
                            chip->model,
                            corner == IBIS_TYP   ? ""
                            : corner == IBIS_MIN ? " at min"
                                                 : " at max",
                            fault);
        }
    }
    for (const ibis_model *model = set->models; model < set->models + set->count; model++) {
        if (model->unmodelled) {
            notes_add(&chip->caveats[IBIS_GENERAL], "the %s of %s is not modelled",
                      model->unmodelled, model->entry->name);
        }
    }
    return LC_OK;
}

static const char *name_of(ibis_chip *chip, const ibis_entry *entry)
{
    return entry ? arena_text(&chip->memory, entry->name) : NULL;
}

static lc_status load(arena *scratch, const ibis_index *index, const ibis_request *request,
                      const thevenin *source, ibis_chip *chip, lc_error *error)
{
    ibis_choice choice;
    model_set set = {0};
    TRY(ibis_criteria_read(&chip->criteria, error));
    TRY(ibis_choose(index, request, &choice, &chip->caveats[IBIS_GENERAL], error));
    chip->model = name_of(chip, choice.model);
    chip->type = arena_text(&chip->memory, choice.model->other);
    chip->component = name_of(chip, choice.component);
    chip->pins[0] = name_of(chip, choice.pins[0]);
    chip->pins[1] = name_of(chip, choice.pins[1]);
    chip->series = name_of(chip, choice.series);
    if (choice.pins[1] && !words_equal(choice.pins[0]->model, choice.pins[1]->model)) {
        notes_add(&chip->caveats[IBIS_GENERAL], "pin %s has %s, but is taken to be like pin %s",
                  chip->pins[1], choice.pins[1]->model, chip->pins[0]);
    }
    TRY(read_set(scratch, index, &choice, &set, error));
    TRY(fit_corners(&set, request->use, source, chip, error));
    TRY(ibis_read_package(&chip->memory, index, &choice, &chip->package,
                          &chip->caveats[IBIS_PACKAGE], error));
    for (size_t aspect = 0; aspect < IBIS_ASPECTS; aspect++) {
        TRY(notes_status(&chip->caveats[aspect], error));
    }
    return arena_status(&chip->memory, error);
}

lc_status ibis_chip_load(const ibis_index *index, const ibis_request *request,
                         const thevenin *source, ibis_chip *chip, lc_error *error)
{
    *chip = (ibis_chip){.sum = index->sum};
    chip->path = arena_text(&chip->memory, index->source.path);
    arena scratch = {0};
    const lc_status status = load(&scratch, index, request, source, chip, error);
    arena_free(&scratch);
    return status;
}

void ibis_chip_free(ibis_chip *chip)
{
    for (size_t aspect = 0; aspect < IBIS_ASPECTS; aspect++) {
        notes_free(&chip->caveats[aspect]);
    }
    arena_free(&chip->memory);
}

static short_text percent(double share)
{
    return number_fixed(fmin(100 * share, 9999), 0);
}

static void add_edge_caveats(const ibis_equivalent *fit, const ibis_criteria *criteria,
                             notes *caveats)
{
    if (fit->overshoot > criteria->edge_error) {
        notes_add(caveats,
                  "its waveforms overshoot by %s %%, as pre-emphasis does; the linear equivalent "
                  "has only the settled swing",
                  percent(fit->overshoot).text);
    } else if (fit->edge_error > criteria->edge_error) {
        notes_add(caveats, "the linear edge is up to %s %% of the step off its waveforms",
                  percent(fit->edge_error).text);
    }
    if (fit->level_error > criteria->level_error) {
        notes_add(caveats, "its waveforms and its I-V tables disagree by %s %% on the step",
                  percent(fit->level_error).text);
    }
}

void ibis_chip_caveats(const ibis_chip *chip, ibis_corner corner, ibis_aspect aspect,
                       notes *caveats)
{
    const ibis_equivalent *fit = &chip->corners[corner];
    const ibis_criteria *criteria = &chip->criteria;
    notes_add_all(caveats, NULL, &chip->caveats[aspect]);
    if (aspect == IBIS_EDGE) {
        add_edge_caveats(fit, criteria, caveats);
    } else if (aspect == IBIS_IMPEDANCE && fit->swing_error > criteria->swing_error) {
        notes_add(caveats, "the linear swing is up to %s %% off its I-V tables, from %s to %s",
                  percent(fit->swing_error).text,
                  quantity_show(criteria->low_trial_load, DIMENSION_RESISTANCE).text,
                  quantity_show(criteria->high_trial_load, DIMENSION_RESISTANCE).text);
    } else if (aspect == IBIS_TERMINATION && fit->termination_error > criteria->termination_error) {
        notes_add(caveats, "its termination is not linear: it changes by %s %% within the swing",
                  percent(fit->termination_error).text);
    }
}

bool ibis_corners_differ(const ibis_chip *chip, ibis_corner first, ibis_corner second)
{
    const ibis_equivalent *a = &chip->corners[first];
    const ibis_equivalent *b = &chip->corners[second];
    bool differ = islessgreater(a->swing, b->swing) || islessgreater(a->z, b->z) ||
                  islessgreater(a->rise, b->rise) || islessgreater(a->c_comp, b->c_comp) ||
                  islessgreater(a->termination, b->termination);
    for (size_t element = 0; element < IBIS_ELEMENTS; element++) {
        const double *values = chip->package.elements[element].at;
        differ = differ || values[first] != values[second];
    }
    return differ;
}
