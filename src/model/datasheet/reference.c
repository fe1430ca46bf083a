#include "model/datasheet/reference.h"

#include <stdio.h>

#include "model/data_file.h"

const char *const reference_class_names[] = {"standard", "long", NULL};

static loss_curve curve_through(const double *hz, const double *db)
{
    const double linear = (db[1] / sqrt(hz[1]) - db[0] / sqrt(hz[0])) / (sqrt(hz[1]) - sqrt(hz[0]));
    return (loss_curve){.root = db[0] / sqrt(hz[0]) - linear * sqrt(hz[0]), .linear = linear};
}

static lc_status read_channel(const tree_node *entry, reference_channel *channel, lc_error *error)
{
    const tree_node *points = tree_find(entry, "points");
    const tree_node *source = tree_find(entry, "source");
    if (points == NULL || points->count != REFERENCE_POINTS || source == NULL) {
        return tree_error(entry, error, "a reference channel needs two points and a source");
    }
    double nominal[REFERENCE_POINTS];
    double lossy[REFERENCE_POINTS];
    for (size_t i = 0; i < REFERENCE_POINTS; i++) {
        const tree_node *point = &points->children[i];
        double tolerance = 0;
        TRY(tree_require_quantity(point, "at", DIMENSION_FREQUENCY, &channel->hz[i], error));
        TRY(tree_require_quantity(point, "loss", DIMENSION_DECIBEL, &nominal[i], error));
        TRY(tree_require_quantity(point, "tolerance", DIMENSION_DECIBEL, &tolerance, error));
        lossy[i] = nominal[i] + tolerance;
    }
    channel->nominal = curve_through(channel->hz, nominal);
    channel->lossy_edge = curve_through(channel->hz, lossy);
    snprintf(channel->source, sizeof channel->source, "%s", source->text);
    return tree_require_quantity(entry, "delay", DIMENSION_TIME, &channel->delay, error);
}

lc_status reference_channel_load(reference_class which, reference_channel *channel, lc_error *error)
{
    arena memory = {0};
    const tree_node *entry = NULL;
    lc_status status = data_entry(&memory, "data/reference-channels.yaml", "reference channel",
                                  reference_class_names[which], &entry, error);
    if (status == LC_OK) {
        status = read_channel(entry, channel, error);
    }
    arena_free(&memory);
    return status;
}
