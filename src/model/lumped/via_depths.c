#include "model/lumped/via_depths.h"

#include <math.h>
#include <string.h>

#include "base/buffer.h"
#include "base/text/words.h"
#include "model/laminate.h"
#include "model/stackup/stackup_file.h"

/* The deepest plane that a blind via may have beneath it. */
#define THICKEST_BOARD 40e-3

static lc_status parse_planes(const char *text, via_geometry *via, lc_error *error)
{
    via->plane_count = 0;
    for (bool more = !words_equal(text, "none"); more; text++) {
        char item[64] = "";
        const size_t length = strcspn(text, "+");
        if (via->plane_count == VIA_MOST_PLANES || length >= sizeof item) {
            return error_set(error, LC_ERROR_USAGE,
                             "give up to %d depths, joined as in 0.1mm+1.5mm", VIA_MOST_PLANES);
        }
        memcpy(item, text, length);
        quantity depth;
        TRY(quantity_parse(item, DIMENSION_LENGTH, &depth, error));
        via->planes[via->plane_count++] = depth.value;
        text += length;
        more = *text != '\0';
    }
    return LC_OK;
}

lc_status via_planes_validate(const char *text, lc_error *error)
{
    return parse_planes(text, &(via_geometry){0}, error);
}

static lc_status read_planes(const model_job *job, via_geometry *via, double deepest)
{
    TRY(parse_planes(settings_text(job->values, "planes"), via, job->error));
    const double shallowest = 0 - via->stubs[VIA_ENTRY].board;
    for (size_t i = 0; i < via->plane_count; i++) {
        const double depth = via->planes[i];
        if (fabs(depth) < VIA_SAME_DEPTH || fabs(depth - via->length) < VIA_SAME_DEPTH) {
            return error_set(job->error, LC_ERROR_USAGE,
                             "planes cannot include %s, where the signal's own layer is; give "
                             "the other layers, from %s to %s below the entry layer",
                             show_length(depth).text, show_length(shallowest).text,
                             show_length(deepest).text);
        }
        if (depth < shallowest - VIA_SAME_DEPTH || depth > deepest + VIA_SAME_DEPTH) {
            return error_set(job->error, LC_ERROR_USAGE,
                             "planes cannot include %s; it takes depths from %s to %s below the "
                             "entry layer (for a stub that ends inside the board, use backdrill "
                             "or blind)",
                             show_length(depth).text, show_length(shallowest).text,
                             show_length(deepest).text);
        }
        via->stubs[VIA_EXIT].board = fmax(via->stubs[VIA_EXIT].board, depth - via->length);
    }
    return LC_OK;
}

/* Makes the planes of `via` the key's default, so that the result shows them. */
static lc_status show_planes(const model_job *job, const via_geometry *via)
{
    buffer text = {0};
    for (size_t i = 0; i < via->plane_count; i++) {
        buffer_format(&text, "%s%smm", i > 0 ? "+" : "",
                      number_format(via->planes[i] * 1e3, 4).text);
    }
    const char *depths = via->plane_count > 0 ? buffer_text(&text) : "none";
    lc_status status = job_default_text(job, "planes", depths);
    if (text.failed) {
        status = error_no_memory(job->error);
    }
    buffer_free(&text);
    return status;
}

/* Between two signal layers: a plane near each, and others evenly between those. */
static void add_usual_planes(via_geometry *via, double from, double to, double height, double pitch)
{
    const double span = to - from - 2 * height;
    const double room = VIA_MOST_PLANES / 2.0 - 2;
    const int gaps = span < height ? 0 : (int)fmin(ceil(span / pitch), room);
    for (int i = 0; i <= gaps && to - from > height; i++) {
        via->planes[via->plane_count++] =
            gaps == 0 ? (from + to) / 2 : from + height + span * i / gaps;
    }
}

static lc_status assume_planes(const model_job *job, via_geometry *via)
{
    double height = 0;
    double pitch = 0;
    TRY(job_data(job, "plane_height", DIMENSION_LENGTH, &height));
    TRY(job_data(job, "plane_pitch", DIMENSION_LENGTH, &pitch));
    via_stub *stub = &via->stubs[VIA_EXIT];
    add_usual_planes(via, 0, via->length, height, pitch);
    add_usual_planes(via, via->length, via->length + stub->length, height, pitch);
    if (settings_flag(job->values, "blind")) {
        stub->board += height;
        via->planes[via->plane_count++] = via->length + stub->board;
    }

    return show_planes(job, via);
}

static lc_status depths_from_keys(const model_job *job, via_geometry *via)
{
    if (settings_given(job->values, "layer") || settings_given(job->values, "entry_layer")) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "layer and entry_layer need a stackup; without one, give length and stub");
    }
    TRY(job_default_from_data(job, "length"));
    TRY(job_default(job, "stub", 0));
    TRY(laminate_choose(job, &via->medium));
    const double stub = settings_number(job->values, "stub");
    via->length = settings_number(job->values, "length");
    via->stubs[VIA_EXIT] = (via_stub){.length = stub, .board = stub};
    if (!settings_given(job->values, "planes")) {
        return assume_planes(job, via);
    }
    return read_planes(job, via,
                       settings_flag(job->values, "blind") ? THICKEST_BOARD : via->length + stub);
}

/* Of the copper's middle, below the board's top. */
static double layer_depth(const stackup *board, size_t layer)
{
    return stackup_depth(board, layer) + board->layers[layer].copper / 2;
}

/* A via's field runs along the plies, so they are in parallel. */
static dielectric mean_dielectric(const stackup *board)
{
    double thickness = 0;
    dielectric sum = {0};
    for (const stackup_layer *layer = board->layers; layer < board->layers + board->count;
         layer++) {
        for (const stackup_ply *ply = layer->plies; ply < layer->plies + layer->ply_count; ply++) {
            thickness += ply->thickness;
            sum.dk += ply->thickness * ply->medium.dk;
            sum.df += ply->thickness * ply->medium.dk * ply->medium.df;
        }
    }
    return (dielectric){sum.dk / thickness, sum.df / sum.dk};
}

/* Every layer but the signal's two is taken as a plane. */
static void place_layers(const stackup *board, size_t entry, size_t exit, bool blind,
                         via_geometry *via)
{
    const double sign = exit > entry ? 1 : -1;
    via->length = sign * (layer_depth(board, exit) - layer_depth(board, entry));
    for (size_t layer = 0; layer < board->count; layer++) {
        const double depth = sign * (layer_depth(board, layer) - layer_depth(board, entry));
        if (layer != entry && layer != exit) {
            via->planes[via->plane_count++] = depth;
        }
        via->stubs[VIA_ENTRY].board = fmax(via->stubs[VIA_ENTRY].board, -depth);
        via->stubs[VIA_EXIT].board = fmax(via->stubs[VIA_EXIT].board, depth - via->length);
    }
    for (size_t end = 0; end < 2 && !blind; end++) {
        via->stubs[end].length = via->stubs[end].board;
    }
}

static lc_status medium_from_stackup(const model_job *job, const stackup *board, dielectric *medium)
{
    if (!settings_given(job->values, "material")) {
        *medium = mean_dielectric(board);
        TRY(job_default(job, "dk", number_round(medium->dk, 4)));
        TRY(job_default(job, "df", number_round(medium->df, 4)));
        *medium =
            (dielectric){settings_number(job->values, "dk"), settings_number(job->values, "df")};
        return LC_OK;
    }
    return laminate_choose(job, medium);
}

static lc_status depths_from_stackup(const model_job *job, model *made, via_geometry *via)
{
    if (settings_given(job->values, "length") || settings_given(job->values, "stub")) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "the stackup gives length and stub; choose the layers with entry_layer "
                         "and layer, and shorten the stub with backdrill or blind");
    }
    stackup board;
    size_t entry = 0;
    size_t exit = 0;
    TRY(stackup_choose(job, made, &board));
    TRY(stackup_choose_layer(job, &board, "entry_layer", 0, &entry));
    TRY(stackup_choose_layer(job, &board, "layer", entry + 1 == board.count ? 0 : board.count - 1,
                             &exit));
    if (entry == exit) {
        return error_set(job->error, LC_ERROR_USAGE,
                         "layer cannot be %zu, where the signal enters; it takes the layer on "
                         "which it leaves, from 1 to %zu, or give another entry_layer",
                         exit + 1, board.count);
    }
    place_layers(&board, entry, exit, settings_flag(job->values, "blind"), via);
    TRY(job_default(job, "length", via->length));
    TRY(job_default(job, "stub", fmax(via->stubs[VIA_ENTRY].length, via->stubs[VIA_EXIT].length)));
    TRY(medium_from_stackup(job, &board, &via->medium));
    return settings_given(job->values, "planes")
               ? read_planes(job, via, via->length + via->stubs[VIA_EXIT].board)
               : show_planes(job, via);
}

lc_status via_read_depths(const model_job *job, model *made, via_geometry *via)
{
    return settings_given(job->values, "stackup") ? depths_from_stackup(job, made, via)
                                                  : depths_from_keys(job, via);
}
