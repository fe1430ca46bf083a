#include "model/line/trace_layers.h"

#include <ctype.h>
#include <stdlib.h>

#include "model/laminate.h"

const char *const trace_style_names[] = {"microstrip", "stripline", "coplanar", NULL};

typedef struct placement {
    stackup board;
    stackup_route route;
} placement;

/* From 1; the second is 0 if there is only one. */
static lc_status parse_reference(const char *text, size_t planes[2], lc_error *error)
{
    char *end = NULL;
    planes[0] = strtoul(text, &end, 10);
    const bool two = *end == '+' && isdigit((unsigned char)end[1]);
    planes[1] = two ? strtoul(end + 1, &end, 10) : 0;
    if (!isdigit((unsigned char)*text) || *end != '\0' || planes[0] == 0 || (two && !planes[1])) {
        return error_set(error, LC_ERROR_USAGE,
                         "'%.40s' names no layers; give one, as in 3, or two, as in 1+4", text);
    }
    return LC_OK;
}

lc_status trace_reference_validate(const char *text, lc_error *error)
{
    return parse_reference(text, (size_t[2]){0}, error);
}

static lc_status choose_planes(const model_job *job, arena *memory, placement *place)
{
    stackup_route *route = &place->route;
    const size_t count = place->board.count;
    const size_t own = route->layer + 1;
    TRY(job_default_text(job, "reference",
                         own == 1 || own == count
                             ? arena_format(memory, "%zu", own == 1 ? 2 : own - 1)
                             : arena_format(memory, "%zu+%zu", own - 1, own + 1)));
    const char *text = settings_text(job->values, "reference");
    size_t planes[2];
    TRY(parse_reference(text, planes, job->error));
    route->above = route->below = STACKUP_NO_PLANE;
    for (size_t i = 0; i < COUNT_OF(planes) && planes[i] > 0; i++) {
        size_t *side = planes[i] < own ? &route->above : &route->below;
        if (planes[i] > count || planes[i] == own || *side != STACKUP_NO_PLANE) {
            return error_set(
                job->error, LC_ERROR_USAGE,
                "reference cannot be %s; it takes layers from 1 to %zu, at most one on "
                "each side of the trace's layer %zu",
                text, count, own);
        }
        *side = planes[i] - 1;
    }
    return LC_OK;
}

static bool has_two_planes(stackup_route route)
{
    return route.above != STACKUP_NO_PLANE && route.below != STACKUP_NO_PLANE;
}

static lc_status load_board(const model_job *job, model *made, placement *place)
{
    TRY(stackup_choose(job, made, &place->board));
    TRY(stackup_choose_layer(job, &place->board, "layer", 0, &place->route.layer));
    TRY(choose_planes(job, &made->memory, place));
    const bool two = has_two_planes(place->route);
    TRY(job_default_text(job, "type", trace_style_names[two ? TRACE_STRIPLINE : TRACE_MICROSTRIP]));
    const int style = settings_word(job->values, "type");
    if (style == (two ? TRACE_MICROSTRIP : TRACE_STRIPLINE)) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "type cannot be %s, since layer %zu has %s; leave type out, or choose "
                         "another layer",
                         trace_style_names[style], place->route.layer + 1,
                         two ? "a plane on each side" : "one plane");
    }
    return LC_OK;
}

/* The board that the keys describe when there is no stack-up. */
static lc_status invent_board(const model_job *job, placement *place)
{
    if (settings_given(job->values, "layer") || settings_given(job->values, "reference")) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "layer and reference count the layers of a stack-up; add one, as in "
                         "stackup=%s",
                         stackup_names[0]);
    }
    const bool two = settings_word(job->values, "type") == TRACE_STRIPLINE;
    stackup_ply ply = {0};
    TRY(laminate_choose(job, &ply.medium));
    TRY(job_data(job, "height", DIMENSION_LENGTH, &ply.thickness));
    TRY(job_default(job, "height", ply.thickness));
    ply.thickness = settings_number(job->values, "height");
    stackup *board = &place->board;
    *board = (stackup){.count = 2U + two, .layers = {{0, 1, {ply}}, {0, two, {ply}}}};
    place->route = (stackup_route){two, two ? 0 : STACKUP_NO_PLANE, 1U + two};
    TRY(job_data(job, "thickness", DIMENSION_LENGTH, &board->layers[two].copper));
    TRY(job_data(job, "mask", DIMENSION_LENGTH, &board->top_mask.thickness));
    return laminate_load_mask(&board->top_mask.medium, job->error);
}

/* The board's value is the key's default, and the user's replaces it. */
static lc_status exchange(const model_job *job, const char *key, double *value)
{
    TRY(job_default(job, key, *value));
    *value = settings_given(job->values, key) ? settings_number(job->values, key) : *value;
    return LC_OK;
}

/* A given height stretches all that lies between the trace and that plane. */
static lc_status exchange_height(const model_job *job, const char *key, size_t plane,
                                 placement *place)
{
    const size_t layer = place->route.layer;
    const double before = stackup_between(&place->board, layer, plane).thickness;
    double after = before;
    TRY(exchange(job, key, &after));
    const size_t upper = layer < plane ? layer : plane;
    for (size_t i = upper; i < layer + plane - upper; i++) {
        stackup_layer *stretched = &place->board.layers[i];
        stretched->copper *= i > upper ? after / before : 1;
        for (size_t k = 0; k < stretched->ply_count; k++) {
            stretched->plies[k].thickness *= after / before;
        }
    }
    return LC_OK;
}

static lc_status replace_dielectrics(const model_job *job, stackup *board)
{
    const bool named = settings_given(job->values, "material");
    const bool has_dk = named || settings_given(job->values, "dk");
    const bool has_df = named || settings_given(job->values, "df");
    dielectric given = {settings_number(job->values, "dk"), settings_number(job->values, "df")};
    if (named) {
        TRY(laminate_choose(job, &given));
    }
    for (size_t i = 0; i < board->count; i++) {
        for (size_t k = 0; k < board->layers[i].ply_count; k++) {
            dielectric *medium = &board->layers[i].plies[k].medium;
            *medium = (dielectric){has_dk ? given.dk : medium->dk, has_df ? given.df : medium->df};
        }
    }
    return LC_OK;
}

/* A key has one value, so unlike dielectrics are shown in a remark instead. */
static lc_status show_dielectrics(const model_job *job, const placement *place,
                                  const size_t planes[2])
{
    const dielectric near = stackup_between(&place->board, place->route.layer, planes[0]).medium;
    const dielectric far = stackup_between(&place->board, place->route.layer, planes[1]).medium;
    if (dielectric_equal(near, far)) {
        TRY(job_default(job, "dk", near.dk));
        return job_default(job, "df", near.df);
    }
    notes_add(job->remarks, "dk is %s and df %s towards layer %zu, and %s and %s towards layer %zu",
              number_format(near.dk, 3).text, number_format(near.df, 3).text, planes[0] + 1,
              number_format(far.dk, 3).text, number_format(far.df, 3).text, planes[1] + 1);
    return LC_OK;
}

/* `height` is to the nearer plane of a stack-up. */
static lc_status apply_heights(const model_job *job, placement *place)
{
    const stackup_route route = place->route;
    size_t planes[] = {route.below != STACKUP_NO_PLANE ? route.below : route.above,
                       route.above != STACKUP_NO_PLANE ? route.above : route.below};
    if (stackup_between(&place->board, route.layer, planes[1]).thickness <
        stackup_between(&place->board, route.layer, planes[0]).thickness) {
        planes[0] = route.above;
        planes[1] = route.below;
    }
    TRY(exchange_height(job, "height", planes[0], place));
    if (has_two_planes(route)) {
        TRY(exchange_height(job, "height2", planes[1], place));
    } else if (settings_given(job->values, "height2")) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "height2 is the distance to a second plane, which a %s does not have; add "
                         "type=stripline or leave it out",
                         settings_text(job->values, "type"));
    }
    return show_dielectrics(job, place, planes);
}

static lc_status apply_mask(const model_job *job, placement *place, bool outer)
{
    if (!outer) {
        if (settings_given(job->values, "mask") && settings_number(job->values, "mask") > 0) {
            notes_add(job->warnings, "mask has no effect on a stripline");
        }
        return LC_OK;
    }
    stackup_ply *mask =
        place->route.layer == 0 ? &place->board.top_mask : &place->board.bottom_mask;
    if (mask->thickness == 0) {
        TRY(laminate_load_mask(&mask->medium, job->error));
    }
    return exchange(job, "mask", &mask->thickness);
}

lc_status trace_layers_read(const model_job *job, model *made, cross_section *section,
                            section_strip *level)
{
    placement place;
    TRY(settings_given(job->values, "stackup") ? load_board(job, made, &place)
                                               : invent_board(job, &place));
    const size_t layer = place.route.layer;
    made->facts.geometry.microstrip = layer == 0 || layer + 1 == place.board.count;
    TRY(replace_dielectrics(job, &place.board));
    TRY(apply_heights(job, &place));
    TRY(exchange(job, "thickness", &place.board.layers[layer].copper));
    TRY(apply_mask(job, &place, made->facts.geometry.microstrip));
    *level = stackup_section(&place.board, place.route, section);
    return LC_OK;
}
