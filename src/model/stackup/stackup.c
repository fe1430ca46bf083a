#include "model/stackup/stackup.h"

double stackup_depth(const stackup *board, size_t layer)
{
    double depth = 0;
    for (size_t i = 0; i < layer; i++) {
        depth += board->layers[i].copper;
        for (size_t k = 0; k < board->layers[i].ply_count; k++) {
            depth += board->layers[i].plies[k].thickness;
        }
    }
    return depth;
}

/* Capacitors in series: t / dk adds, and weights each df. */
static stackup_ply in_series(stackup_ply first, stackup_ply second)
{
    const double thickness = first.thickness + second.thickness;
    if (first.thickness == 0 || dielectric_equal(first.medium, second.medium)) {
        return (stackup_ply){.thickness = thickness, .medium = second.medium};
    }
    const double a = first.thickness / first.medium.dk;
    const double b = second.thickness / second.medium.dk;
    return (stackup_ply){
        .thickness = thickness,
        .medium = {thickness / (a + b), (a * first.medium.df + b * second.medium.df) / (a + b)}};
}

/* What flows between the traces of an inner layer: the prepreg beside it, or else the outer ply. */
static stackup_ply filling(const stackup *board, size_t layer)
{
    const stackup_layer *before = &board->layers[layer - 1];
    const stackup_ply above = before->plies[before->ply_count - 1];
    const stackup_ply below = board->layers[layer].plies[0];
    const bool from_above = above.core != below.core ? below.core : 2 * layer < board->count;
    return (stackup_ply){.thickness = board->layers[layer].copper,
                         .medium = from_above ? above.medium : below.medium};
}

static bool is_outer(const stackup *board, size_t layer)
{
    return layer == 0 || layer + 1 == board->count;
}

stackup_ply stackup_between(const stackup *board, size_t first, size_t second)
{
    const size_t upper = first < second ? first : second;
    stackup_ply sum = {0};
    for (size_t i = upper; i < first + second - upper; i++) {
        sum = i > upper ? in_series(sum, filling(board, i)) : sum;
        for (size_t k = 0; k < board->layers[i].ply_count; k++) {
            sum = in_series(sum, board->layers[i].plies[k]);
        }
    }
    return sum;
}

/* The dielectrics from `layer` to `end`, nearest first. Those beyond the next copper count as one.
 */
static size_t plies_towards(const stackup *board, size_t layer, size_t end, stackup_ply *plies)
{
    if (end == layer) {
        return 0;
    }
    const size_t next = end > layer ? layer + 1 : layer - 1;
    const stackup_layer *gap = &board->layers[end > layer ? layer : next];
    size_t count = 0;
    for (; count < gap->ply_count; count++) {
        plies[count] = gap->plies[end > layer ? count : gap->ply_count - 1 - count];
    }
    if (next != end) {
        plies[count++] = in_series(filling(board, next), stackup_between(board, next, end));
    }
    return count;
}

section_strip stackup_section(const stackup *board, stackup_route route, cross_section *section)
{
    const size_t last = board->count - 1;
    /* An outer layer goes on top, and a lone plane at the bottom. */
    const bool flip =
        route.layer == last || (route.below == STACKUP_NO_PLANE && route.above != STACKUP_NO_PLANE);
    const size_t top_end = route.above != STACKUP_NO_PLANE ? route.above : 0;
    const size_t bottom_end = route.below != STACKUP_NO_PLANE ? route.below : last;
    const stackup_ply mask = flip ? board->bottom_mask : board->top_mask;
    *section = (cross_section){
        .lower_plane = route.above != STACKUP_NO_PLANE || route.below != STACKUP_NO_PLANE,
        .upper_plane = route.above != STACKUP_NO_PLANE && route.below != STACKUP_NO_PLANE};

    stackup_ply plies[STACKUP_MOST_PLIES + 1];
    for (size_t i = plies_towards(board, route.layer, flip ? top_end : bottom_end, plies); i > 0;
         i--) {
        section_add_layer(section, plies[i - 1].thickness, plies[i - 1].medium);
    }
    const double copper = board->layers[route.layer].copper;
    const section_strip level = {.bottom = section_top(section),
                                 .top = section_top(section) + copper};
    if (is_outer(board, route.layer)) {
        section->mask = mask.thickness;
        section->mask_pooling = mask.pooling;
        section->mask_medium = mask.medium;
        return level;
    }
    section_add_layer(section, copper, filling(board, route.layer).medium);
    const size_t count = plies_towards(board, route.layer, flip ? bottom_end : top_end, plies);
    for (size_t i = 0; i < count; i++) {
        section_add_layer(section, plies[i].thickness, plies[i].medium);
    }
    section_add_layer(section, section->upper_plane ? 0 : mask.thickness, mask.medium);
    return level;
}
