#include "model/field/cross_section.h"

#include <math.h>

#include "model/field/real_matrix.h"

void section_add_strip(cross_section *section, section_strip strip)
{
    if (section->strip_count < SECTION_MOST_STRIPS) {
        section->strips[section->strip_count] = strip;
    }
    section->strip_count++;
}

void section_add_layer(cross_section *section, double thickness, dielectric medium)
{
    const size_t count = section->layer_count;
    if (thickness == 0 || count > SECTION_MOST_LAYERS) {
        return;
    }
    if (count > 0 && dielectric_equal(section->layers[count - 1].medium, medium)) {
        section->layers[count - 1].top += thickness;
        return;
    }
    if (count < SECTION_MOST_LAYERS) {
        section->layers[count] = (section_layer){section_top(section) + thickness, medium};
    }
    section->layer_count++;
}

double section_top(const cross_section *section)
{
    const size_t count = section->layer_count;
    return count > 0 && count <= SECTION_MOST_LAYERS ? section->layers[count - 1].top : 0;
}

size_t section_wires(const cross_section *section)
{
    size_t wires = 0;
    for (size_t i = 0; i < section->strip_count; i++) {
        wires += !section->strips[i].ground;
    }
    return wires;
}

static double distance_between(const section_strip *a, const section_strip *b)
{
    return hypot(fmax(fmax(a->left - b->right, b->left - a->right), 0),
                 fmax(fmax(a->bottom - b->top, b->bottom - a->top), 0));
}

double section_smallest_feature(const cross_section *section)
{
    double smallest = INFINITY;
    for (size_t i = 0; i < section->strip_count; i++) {
        const section_strip *strip = &section->strips[i];
        smallest = fmin(smallest, strip->right - strip->left);
        if (section->lower_plane) {
            smallest = fmin(smallest, strip->bottom);
        }
        if (section->upper_plane) {
            smallest = fmin(smallest, section_top(section) - strip->top);
        }
        for (size_t j = 0; j < i; j++) {
            smallest = fmin(smallest, distance_between(strip, &section->strips[j]));
        }
    }
    return smallest;
}

static bool coincide(double first, double second)
{
    return first == second || fabs(first - second) < SECTION_TOLERANCE;
}

static bool are_mirrored(const section_strip *a, const section_strip *b, double axis)
{
    return a->ground == b->ground && coincide(a->left - axis, axis - b->right) &&
           coincide(a->right - axis, axis - b->left) && coincide(a->bottom, b->bottom) &&
           coincide(a->top, b->top);
}

static bool has_mirror_image(const cross_section *section, const section_strip *strip, double axis)
{
    for (size_t i = 0; i < section->strip_count; i++) {
        if (are_mirrored(strip, &section->strips[i], axis)) {
            return true;
        }
    }
    return false;
}

bool section_is_symmetric(const cross_section *section, double *axis)
{
    const section_strip *wires[SECTION_MOST_STRIPS];
    size_t count = 0;
    for (size_t i = 0; i < section->strip_count; i++) {
        wires[count] = &section->strips[i];
        count += !section->strips[i].ground;
    }
    *axis = count > 0 ? (wires[0]->left + wires[count - 1]->right) / 2 : 0;
    bool symmetric = true;
    for (size_t i = 0; i < count; i++) {
        symmetric = symmetric && are_mirrored(wires[i], wires[count - 1 - i], *axis);
    }
    for (size_t i = 0; i < section->strip_count; i++) {
        symmetric = symmetric && has_mirror_image(section, &section->strips[i], *axis);
    }
    return symmetric;
}

bool section_equal(const cross_section *first, const cross_section *second)
{
    bool equal =
        first->strip_count == second->strip_count && first->layer_count == second->layer_count &&
        first->lower_plane == second->lower_plane && first->upper_plane == second->upper_plane &&
        first->mask == second->mask && first->mask_pooling == second->mask_pooling &&
        dielectric_equal(first->mask_medium, second->mask_medium) &&
        first->plane_excess == second->plane_excess && first->fineness == second->fineness;
    for (size_t i = 0; equal && i < first->strip_count; i++) {
        const section_strip *a = &first->strips[i];
        const section_strip *b = &second->strips[i];
        equal = a->left == b->left && a->right == b->right && a->bottom == b->bottom &&
                a->top == b->top && a->ground == b->ground;
    }
    for (size_t i = 0; equal && i < first->layer_count; i++) {
        equal = first->layers[i].top == second->layers[i].top &&
                dielectric_equal(first->layers[i].medium, second->layers[i].medium);
    }
    return equal;
}

lc_status section_check(const cross_section *section, lc_error *error)
{
    if (section->strip_count > SECTION_MOST_STRIPS || section->layer_count > SECTION_MOST_LAYERS ||
        section_wires(section) > REAL_MATRIX_MOST) {
        return error_set(error, LC_ERROR_LIMIT,
                         "a cross-section takes up to %d wires, %d conductors and %d dielectrics",
                         REAL_MATRIX_MOST, SECTION_MOST_STRIPS, SECTION_MOST_LAYERS);
    }
    const size_t wires = section_wires(section);
    const bool has_return =
        section->lower_plane || (wires < section->strip_count && !section->upper_plane);
    if (wires == 0 || !has_return) {
        return error_set(error, LC_ERROR_USAGE, "a cross-section needs a wire and a ground");
    }
    if (!(section_smallest_feature(section) > SECTION_TOLERANCE)) {
        return error_set(error, LC_ERROR_USAGE, "the conductors of a cross-section touch");
    }
    return LC_OK;
}
