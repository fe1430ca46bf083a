#include "board/extract/board_stackup.h"

#include <math.h>

#include "model/stackup/stackup_file.h"

/* What KiCad writes until someone edits the stack-up. */
static const dielectric KICAD_LAMINATE = {4.5, 0.02};
static const double KICAD_COPPER = 35e-6;

static bool is_within(double value, double least, double most)
{
    return value >= least && value <= most;
}

static stackup_ply mask_of(const pcb_ply *ply, const board_assumptions *assumed)
{
    const double thickness =
        is_within(ply->thickness, 0, 0.5e-3) ? ply->thickness : assumed->mask_thickness;
    return (stackup_ply){.thickness = thickness < 1e-6 ? 0 : thickness,
                         .medium = {is_within(ply->dk, 1, 30) ? ply->dk : assumed->mask.dk,
                                    is_within(ply->df, 1e-6, 0.2) ? ply->df : assumed->mask.df}};
}

static bool add_dielectric(const pcb_ply *ply, const board_assumptions *assumed,
                           board_stackup *made)
{
    if (!is_within(ply->thickness, 1e-6, 20e-3) || !is_within(ply->dk, 1, 30)) {
        return false;
    }
    const bool has_df = is_within(ply->df, 1e-6, 0.2);
    const stackup_ply next = {ply->thickness,
                              {ply->dk, has_df ? ply->df : assumed->guessed_laminate.df},
                              .core = ply->is_core};
    stackup_layer *layer = &made->layers.layers[made->layers.count - 1];
    made->df_assumed = made->df_assumed || !has_df;
    if (layer->ply_count == STACKUP_MOST_PLIES) {
        const stackup pair = {
            .count = 2,
            .layers = {{.ply_count = 2, .plies = {layer->plies[--layer->ply_count], next}}}};
        layer->plies[layer->ply_count++] = stackup_between(&pair, 0, 1);
    } else {
        layer->plies[layer->ply_count++] = next;
    }
    if (!dielectric_equal(next.medium, KICAD_LAMINATE)) {
        made->origin = STACKUP_OF_FILE;
    }
    return true;
}

/* False unless every copper layer and dielectric has its figures. */
static bool read_plies(const pcb *board, const board_assumptions *assumed, board_stackup *made)
{
    stackup *stack = &made->layers;
    *made = (board_stackup){.origin = STACKUP_DEFAULT};
    for (size_t i = 0; i < board->plies.count; i++) {
        const pcb_ply *ply = &board->plies.items[i];
        if (ply->kind == PLY_MASK) {
            *(stack->count == 0 ? &stack->top_mask : &stack->bottom_mask) = mask_of(ply, assumed);
        } else if (ply->kind == PLY_COPPER) {
            if (stack->count == board->layer_count || !is_within(ply->thickness, 1e-6, 0.5e-3) ||
                (stack->count > 0 && stack->layers[stack->count - 1].ply_count == 0)) {
                return false;
            }
            stack->layers[stack->count++].copper = ply->thickness;
            made->origin =
                fabs(ply->thickness - KICAD_COPPER) > 1e-9 ? STACKUP_OF_FILE : made->origin;
        } else if (stack->count > 0 && stack->count < board->layer_count &&
                   !add_dielectric(ply, assumed, made)) {
            return false;
        }
    }
    return stack->count == board->layer_count;
}

/* Prepreg under each outer layer, and then cores and prepregs in turn. */
static void guess(const pcb *board, const board_assumptions *assumed, board_stackup *made)
{
    const size_t count = board->layer_count;
    const size_t prepregs = count > 2 ? (count + 1) / 2 : 0;
    const double whole =
        is_within(board->thickness, 50e-6, 20e-3) ? board->thickness : assumed->guessed_thickness;
    const double dielectrics = fmax(whole - (double)count * assumed->guessed_copper, whole / 2);
    const double prepreg = fmin(assumed->guessed_prepreg, dielectrics / (double)(count - 1));
    const double core =
        (dielectrics - (double)prepregs * prepreg) / fmax((double)(count - 1 - prepregs), 1);
    const stackup_ply mask = {assumed->mask_thickness, .medium = assumed->mask};
    *made = (board_stackup){
        {.count = count, .top_mask = mask, .bottom_mask = mask}, STACKUP_MISSING, false};
    for (size_t i = 0; i < count; i++) {
        const bool is_core = prepregs == 0 || i % 2 == 1;
        made->layers.layers[i] = (stackup_layer){assumed->guessed_copper,
                                                 i + 1 < count,
                                                 {{is_core ? fmax(core, prepreg) : prepreg,
                                                   assumed->guessed_laminate, .core = is_core}}};
    }
}

lc_status board_stackup_choose(const pcb *board, const char *given,
                               const board_assumptions *assumed, board_stackup *chosen,
                               lc_error *error)
{
    if (board->layer_count < 2) {
        return error_set(
            error, LC_ERROR_DATA,
            "the board has one copper layer, so there is no plane to carry the return");
    }
    if (!given) {
        if (!read_plies(board, assumed, chosen)) {
            guess(board, assumed, chosen);
        }
        return LC_OK;
    }
    *chosen = (board_stackup){.origin = STACKUP_GIVEN};
    TRY(stackup_load(given, &chosen->layers, NULL, error));
    if (chosen->layers.count != board->layer_count) {
        return error_set(error, LC_ERROR_USAGE,
                         "the stack-up %s has %zu copper layers, but the board has %zu; give "
                         "stackup= a YAML file of the board's own layers",
                         given, chosen->layers.count, board->layer_count);
    }
    return LC_OK;
}
