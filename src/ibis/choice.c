#include "ibis/choice.h"

#include <string.h>

#include "base/text/words.h"
#include "touchstone/syntax/span.h"

enum {
    MOST_LISTED = 12
};

typedef struct chooser {
    const ibis_index *index;
    const ibis_request *request;
    const char *prefix; /* of the keys, in messages: "tx." */
    ibis_choice *choice;
    notes *caveats;
    arena memory;
} chooser;

/* The first few of many names, for a message. */
typedef struct name_list {
    const char *text;
    size_t count;
    const ibis_entry *first;
} name_list;

static void list_add(chooser *job, name_list *list, const ibis_entry *entry)
{
    if (list->count++ == 0) {
        *list = (name_list){entry->name, 1, entry};
    } else if (list->count <= MOST_LISTED) {
        list->text = arena_format(&job->memory, "%s, %s", list->text, entry->name);
    }
}

static const char *list_text(chooser *job, name_list list)
{
    return list.count <= MOST_LISTED
               ? list.text
               : arena_format(&job->memory, "%s and %zu more, which `lanecheck info` lists",
                              list.text, list.count - MOST_LISTED);
}

static bool serves(const chooser *job, const ibis_entry *model)
{
    const ibis_use use = job->request->use;
    return model && !model->needs_ami &&
           (use == IBIS_AS_IT_CAN ||
            (use == IBIS_AS_DRIVER ? ibis_can_drive(model) : ibis_can_receive(model)));
}

/* Those of a selector, or with none of the whole file, where the names that say MIPI come first. */
static name_list models_that_serve(chooser *job, const ibis_entry *selector)
{
    name_list list = {0};
    const ibis_entry *first = job->index->first[selector ? IBIS_SELECTED : IBIS_MODEL];
    for (int pass = 0; pass < 2; pass++) {
        for (const ibis_entry *entry = first; entry; entry = entry->next) {
            const span name = span_of(entry->name);
            const bool leads =
                selector || span_contains(name, "mipi") || span_contains(name, "phy");
            if (leads == (pass == 0) && entry->owner == selector) {
                const ibis_entry *model =
                    selector ? ibis_find(job->index, IBIS_MODEL, NULL, entry->name) : entry;
                if (serves(job, model)) {
                    list_add(job, &list, model);
                }
            }
        }
    }
    return list;
}

static lc_status refuse_model(chooser *job, size_t line, const char *cause,
                              const ibis_entry *selector, lc_error *error)
{
    static const char *const abilities[] = {"drive", "receive", "be read"};
    const char *path = job->index->source.path;
    const char *ability = abilities[job->request->use];
    const name_list list = models_that_serve(job, selector);
    if (list.count == 0) {
        return error_at(error, LC_ERROR_USAGE, path, line, "%s; no model of %s can %s", cause,
                        selector ? selector->name : "this file", ability);
    }
    return error_at(error, LC_ERROR_USAGE, path, line, "%s; set %smodel to one that can %s: %s",
                    cause, job->prefix, ability, list_text(job, list));
}

static lc_status accept_model(chooser *job, const ibis_entry *model, const ibis_entry *selector,
                              lc_error *error)
{
    job->choice->model = model;
    if (serves(job, model)) {
        return LC_OK;
    }
    const char *cause =
        model->needs_ami
            ? arena_format(&job->memory,
                           "%s needs IBIS-AMI, a program of its maker's that lanecheck does not "
                           "run (set its swing, edge and equaliser with keys instead)",
                           model->name)
            : arena_format(&job->memory, "%s is not a %s: its Model_type is %s", model->name,
                           job->request->use == IBIS_AS_DRIVER ? "driver" : "receiver",
                           model->other ? model->other : "missing");
    return refuse_model(job, model->line, cause, selector, error);
}

/* By the standard, a selector's first model is its default. */
static lc_status choose_by_name(chooser *job, const char *name, size_t line, lc_error *error)
{
    const ibis_entry *model = ibis_find(job->index, IBIS_MODEL, NULL, name);
    const ibis_entry *selector = ibis_find(job->index, IBIS_SELECTOR, NULL, name);
    if (model && (!selector || strcmp(model->name, name) == 0)) {
        return accept_model(job, model, NULL, error);
    }
    if (!selector) {
        suggestion search = {.typed = name};
        for (model = job->index->first[IBIS_MODEL]; model; model = model->next) {
            suggestion_offer(&search, model->name);
        }
        const char *hint =
            search.best ? arena_format(&job->memory, " (did you mean %s?)", search.best) : "";
        return refuse_model(job, line,
                            arena_format(&job->memory, "there is no model '%s'%s", name, hint),
                            NULL, error);
    }
    const name_list list = models_that_serve(job, selector);
    for (const ibis_entry *entry = job->index->first[IBIS_SELECTED]; entry && !list.first;
         entry = entry->next) {
        model =
            entry->owner == selector ? ibis_find(job->index, IBIS_MODEL, NULL, entry->name) : NULL;
        if (model) {
            return accept_model(job, model, NULL, error);
        }
    }
    if (!list.first) {
        return refuse_model(job, selector->line, "this selector names no model of the file", NULL,
                            error);
    }
    if (list.count > 1) {
        notes_add(job->caveats,
                  "it was taken as the first of the selector %s (set %smodel to one of %s)",
                  selector->name, job->prefix, list_text(job, list));
    }
    job->choice->model = list.first;
    return LC_OK;
}

/* Whether the pin's model is the one of that name, or a selector that offers it. */
static bool pin_offers(const chooser *job, const ibis_entry *pin, const char *name)
{
    if (words_equal(pin->model, name)) {
        return true;
    }
    const ibis_entry *selector = ibis_find(job->index, IBIS_SELECTOR, NULL, pin->model);
    return selector && ibis_find(job->index, IBIS_SELECTED, selector, name);
}

static lc_status choose_model_of_pin(chooser *job, const ibis_entry *pin, lc_error *error)
{
    const char *asked = job->request->model;
    if (!asked || pin_offers(job, pin, asked)) {
        return choose_by_name(job, asked ? asked : pin->model, pin->line, error);
    }
    const ibis_entry *selector = ibis_find(job->index, IBIS_SELECTOR, NULL, pin->model);
    const char *cause =
        arena_format(&job->memory, "pin %s has %s, not %s", pin->name, pin->model, asked);
    if (selector) {
        return refuse_model(job, pin->line, cause, selector, error);
    }
    return error_at(error, LC_ERROR_USAGE, job->index->source.path, pin->line,
                    "%s; leave out %spin or %smodel", cause, job->prefix, job->prefix);
}

/* The row of [Diff Pin] or [Series Pin Mapping] that has the pin, and `second` if that is known. */
static const ibis_entry *couple_with(const chooser *job, ibis_entry_kind kind,
                                     const ibis_entry *pin, const ibis_entry *second)
{
    for (const ibis_entry *row = job->index->first[kind]; row; row = row->next) {
        const bool leads = words_equal(row->name, pin->name);
        if (row->owner == pin->owner && (leads || words_equal(row->other, pin->name)) &&
            (!second || words_equal(leads ? row->other : row->name, second->name))) {
            return row;
        }
    }
    return NULL;
}

static const ibis_entry *partner_of(const chooser *job, const ibis_entry *pin)
{
    const ibis_entry *row = couple_with(job, IBIS_DIFF_PIN, pin, NULL);
    row = row ? row : couple_with(job, IBIS_SERIES_PINS, pin, NULL);
    return row ? ibis_find(job->index, IBIS_PIN, pin->owner,
                           words_equal(row->name, pin->name) ? row->other : row->name)
               : NULL;
}

/* What the file says of the two pins together. */
static lc_status describe_pair(chooser *job, const ibis_entry *pin, lc_error *error)
{
    const ibis_entry *pair = couple_with(job, IBIS_DIFF_PIN, pin, NULL);
    if (pair && pair->has_launch_delay && job->request->use != IBIS_AS_RECEIVER) {
        notes_add(job->caveats, "the tdelay between pins %s and %s is not modelled", pair->name,
                  pair->other);
    }
    const ibis_entry *row = couple_with(job, IBIS_SERIES_PINS, pin, partner_of(job, pin));
    if (!row) {
        return LC_OK;
    }
    const ibis_entry *selector = ibis_find(job->index, IBIS_SELECTOR, NULL, row->model);
    const ibis_entry *selected = selector ? job->index->first[IBIS_SELECTED] : NULL;
    while (selected && selected->owner != selector) {
        selected = selected->next;
    }
    const char *name = selected ? selected->name : row->model;
    if (selected && selected->next && selected->next->owner == selector) {
        notes_add(job->caveats, "%s, the first of the selector %s, was taken as the series element",
                  name, selector->name);
    }
    job->choice->series = ibis_find(job->index, IBIS_MODEL, NULL, name);
    if (!job->choice->series || !ibis_type_has(job->choice->series, "series")) {
        return error_at(error, LC_ERROR_FORMAT, job->index->source.path, row->line,
                        "[Series Pin Mapping] names '%s', which is not a Series model of this file",
                        name);
    }
    return LC_OK;
}

static bool is_in_scope(const chooser *job, const ibis_entry *entry)
{
    return !job->choice->component || entry->owner == job->choice->component;
}

static lc_status refuse_pin(chooser *job, lc_error *error)
{
    name_list list = {0};
    for (const ibis_entry *row = job->index->first[IBIS_DIFF_PIN]; row; row = row->next) {
        if (is_in_scope(job, row)) {
            list_add(job, &list, row);
        }
    }
    const char *cause =
        arena_format(&job->memory, "there is no signal pin '%s'%s%s", job->request->pin,
                     list.count ? " (the differential pins are " : "",
                     list.count ? arena_format(&job->memory, "%s)", list_text(job, list)) : "");
    return refuse_model(job, 0, cause, NULL, error);
}

/* By its number, else by its signal's name. */
static const ibis_entry *find_pin(const chooser *job, const ibis_entry *component)
{
    const ibis_entry *pin = ibis_find(job->index, IBIS_PIN, component, job->request->pin);
    for (const ibis_entry *next = job->index->first[IBIS_PIN]; next && !pin; next = next->next) {
        pin = next->owner == component && words_equal(next->other, job->request->pin) ? next : NULL;
    }
    return pin;
}

static void note_components(chooser *job, name_list components)
{
    if (components.count > 1) {
        notes_add(job->caveats, "the package is that of %s (set %scomponent to one of %s)",
                  components.first->name, job->prefix, list_text(job, components));
    }
}

static lc_status choose_from_pin(chooser *job, lc_error *error)
{
    const ibis_entry *pin = NULL;
    name_list components = {0};
    bool differ = false;
    for (const ibis_entry *next = job->index->first[IBIS_COMPONENT]; next; next = next->next) {
        const bool wanted = !job->choice->component || next == job->choice->component;
        const ibis_entry *found = wanted ? find_pin(job, next) : NULL;
        if (found) {
            pin = pin ? pin : found;
            differ = differ || strcmp(found->model, pin->model) != 0;
            list_add(job, &components, next);
        }
    }
    if (!pin) {
        return refuse_pin(job, error);
    }
    if (differ) {
        return error_at(
            error, LC_ERROR_USAGE, job->index->source.path, pin->line,
            "pin %s has different models in different components; set %scomponent to one of %s",
            job->request->pin, job->prefix, list_text(job, components));
    }
    note_components(job, components);
    *job->choice = (ibis_choice){.component = pin->owner, .pins = {pin, partner_of(job, pin)}};
    TRY(choose_model_of_pin(job, pin, error));
    return describe_pair(job, pin, error);
}

/* A model alone names its pins only if one pair has it. Else the first pair gives the series
 * element, and the package is the component's. */
static lc_status find_pins_of_model(chooser *job, lc_error *error)
{
    ibis_choice *choice = job->choice;
    const ibis_entry *first = NULL;
    const ibis_entry *latest = NULL;
    size_t pins = 0;
    name_list components = {0};
    for (const ibis_entry *pin = job->index->first[IBIS_PIN]; pin; pin = pin->next) {
        const bool repeats = latest && strcmp(latest->model, pin->model) == 0;
        if (is_in_scope(job, pin) && (repeats || pin_offers(job, pin, choice->model->name))) {
            if (!latest || latest->owner != pin->owner) {
                list_add(job, &components, pin->owner);
            }
            latest = pin;
            pins += pin->owner == components.first;
            if (!first || (pin->owner == first->owner && !partner_of(job, first))) {
                first = pin;
            }
        }
    }
    if (!first) {
        choice->component =
            choice->component ? choice->component : job->index->first[IBIS_COMPONENT];
        return LC_OK;
    }
    note_components(job, components);
    choice->component = first->owner;
    if (pins <= 2) {
        choice->pins[0] = first;
        choice->pins[1] = partner_of(job, first);
    }
    return describe_pair(job, first, error);
}

static lc_status choose_component(chooser *job, lc_error *error)
{
    const char *asked = job->request->component;
    job->choice->component = ibis_find(job->index, IBIS_COMPONENT, NULL, asked);
    if (job->choice->component) {
        return LC_OK;
    }
    name_list list = {.text = "none"};
    for (const ibis_entry *next = job->index->first[IBIS_COMPONENT]; next; next = next->next) {
        list_add(job, &list, next);
    }
    return error_at(error, LC_ERROR_USAGE, job->index->source.path, 0,
                    "there is no component '%s'; the file has %s", asked, list_text(job, list));
}

static lc_status choose(chooser *job, lc_error *error)
{
    const ibis_request *request = job->request;
    TRY(request->component ? choose_component(job, error) : LC_OK);
    if (request->pin) {
        return choose_from_pin(job, error);
    }
    if (request->model) {
        TRY(choose_by_name(job, request->model, 0, error));
        return find_pins_of_model(job, error);
    }
    const name_list list = models_that_serve(job, NULL);
    const ibis_entry *ami = job->index->first[IBIS_MODEL];
    while (ami && !ami->needs_ami) {
        ami = ami->next;
    }
    if (list.count == 0 && ami) {
        return accept_model(job, ami, NULL, error);
    }
    if (list.count != 1 || ami) {
        return refuse_model(job, 0,
                            arena_format(&job->memory, "neither %spin nor %smodel is set",
                                         job->prefix, job->prefix),
                            NULL, error);
    }
    job->choice->model = list.first;
    return find_pins_of_model(job, error);
}

lc_status ibis_choose(const ibis_index *index, const ibis_request *request, ibis_choice *choice,
                      notes *caveats, lc_error *error)
{
    static const char *const prefixes[] = {"tx.", "rx.", ""};
    *choice = (ibis_choice){0};
    chooser job = {index, request, prefixes[request->use], choice, caveats, {0}};
    const lc_status status = choose(&job, error);
    arena_free(&job.memory);
    return status;
}
