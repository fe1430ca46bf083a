#include "channel/files/file_lanes.h"

#include "network/unknown.h"

/* How many of the file's wires make a lane: one if it stands for them all. */
static size_t wires_in_lane(const file_network *file, size_t wires_per_lane)
{
    return file->differential || network_wires(file->network) == 1 ? 1 : wires_per_lane;
}

static bool is_crossed(const file_network *file, size_t wire)
{
    wire %= file->map.wires; /* aggressors are copies of the lane */
    return file->map.ends[wire].far != file->straight.ends[wire].far;
}

static lc_status refuse_width(const segment_spec *segment, size_t wires, size_t wires_per_lane,
                              lc_error *error)
{
    const bool is_trio = wires_per_lane == 3;
    const char *other = !is_trio && wires % 3 == 0  ? ", or use --profile cphy"
                        : is_trio && wires % 2 == 0 ? ", or use a D-PHY profile"
                                                    : "";
    return error_at(error, LC_ERROR_DATA, segment->path, 0,
                    "it has %zu wires, which is not a multiple of %s; pick the wires with ports=%s",
                    wires, is_trio ? "three, as a C-PHY trio needs" : "two, as a D-PHY pair needs",
                    other);
}

lc_status file_choose_lanes(const segment_spec *segment, const file_network *file,
                            size_t wires_per_lane, lane_choice *choice, notes *remarks,
                            lc_error *error)
{
    const size_t group = wires_in_lane(file, wires_per_lane);
    if (network_wires(file->network) % group != 0) {
        return refuse_width(segment, network_wires(file->network), wires_per_lane, error);
    }
    const size_t lanes = network_wires(file->network) / group;
    const char *given = settings_text(&segment->values, "lanes");
    TRY(error_within(
        lane_choice_parse(given ? given : number_format((double)lanes, 0).text, choice, error),
        error, segment->path));
    for (size_t i = 0; i < choice->count; i++) {
        if (choice->lanes[i] >= lanes && (lanes > 1 || choice->is_list)) {
            return error_at(error, LC_ERROR_USAGE, segment->path, 0,
                            "lanes=%s asks for lane %d, but it has %zu", given,
                            choice->lanes[i] + 1, lanes);
        }
    }
    for (size_t wire = 0; wire < file->map.wires; wire += 2) {
        if (is_crossed(file, wire)) {
            notes_add(remarks, "%s: ports= crosses P and N of lane %zu", segment->name,
                      wire / 2 + 1);
        }
    }
    if (choice->count < lanes) {
        notes_add(
            remarks,
            "%s: %s%zu of its %zu lanes %s used; the rest are terminated in 50 ohm and not driven",
            segment->name, choice->is_list ? "" : "the first ", choice->count, lanes,
            choice->count == 1 ? "is" : "are");
    }
    return LC_OK;
}

static bool lanes_couple(const lc_network *network, size_t group, size_t first, size_t second)
{
    const size_t wires = network_wires(network);
    for (size_t row = 0; group > 0 && row < 2 * group; row++) {
        for (size_t column = 0; column < 2 * group; column++) {
            if (!network_term_is_blank(network, row / group * wires + first * group + row % group,
                                       column / group * wires + second * group + column % group)) {
                return true;
            }
        }
    }
    return false;
}

known_effects file_known_effects(const file_network *file, size_t wires_per_lane,
                                 const lane_choice *choice)
{
    const size_t group = wires_in_lane(file, wires_per_lane);
    const bool has_lanes = network_wires(file->network) > group && choice->count > 1;
    known_effects known = {.intra_coupling = group > 1,
                           .mode_conversion = group > 1,
                           .wire_skew = group > 1,
                           .lane_skew = has_lanes};
    for (size_t port = 0; port < file->network->ports && !known.reflection; port++) {
        known.reflection = !network_term_is_blank(file->network, port, port);
    }
    for (size_t i = 0; has_lanes && i < choice->count; i++) {
        for (size_t j = 0; j < choice->count && !known.crosstalk; j++) {
            known.crosstalk =
                i != j && lanes_couple(file->network, group, choice->lanes[i], choice->lanes[j]);
        }
    }
    return known;
}

/* Where a port of the shaped network comes from. */
typedef struct port_origin {
    size_t port; /* of the file's network */
    size_t lane, wire;
} port_origin;

typedef struct lane_shape {
    const file_network *file;
    const lane_choice *choice;
    size_t wires_per_lane, group;
} lane_shape;

static port_origin origin_of(const lane_shape *shape, size_t port)
{
    const size_t file_wires = network_wires(shape->file->network);
    const size_t wires = shape->choice->count * shape->wires_per_lane;
    const size_t lane = port % wires / shape->wires_per_lane;
    const size_t wire = port % shape->wires_per_lane;
    const size_t file_lane = file_wires == shape->group ? 0 : shape->choice->lanes[lane];
    const size_t own = file_lane * shape->group + wire % shape->group;
    const bool is_far = port >= wires;
    return (port_origin){is_far ? file_wires + (is_crossed(shape->file, own) ? own ^ 1 : own) : own,
                         lane, wire};
}

/* The share of the file's element that goes to one of the shaped network. */
static double share_of(const lane_shape *shape, port_origin out, port_origin in)
{
    const bool same_wire = out.wire == in.wire;
    if (out.lane == in.lane) {
        return shape->group > 1 || same_wire ? 1 : 0;
    }
    if (network_wires(shape->file->network) == shape->group) {
        return 0;
    }
    /* Crosstalk between differential modes must not appear in the common mode too. */
    return shape->group == shape->wires_per_lane
               ? 1
               : (same_wire ? 1 : 0) - 1 / (double)shape->wires_per_lane;
}

static bool changes_nothing(const lane_shape *shape)
{
    for (size_t wire = 0; wire < network_wires(shape->file->network); wire++) {
        if (is_crossed(shape->file, wire)) {
            return false;
        }
    }
    return shape->group == shape->wires_per_lane && !shape->choice->is_list &&
           shape->choice->count * shape->group == network_wires(shape->file->network);
}

lc_status file_shape_lanes(const file_network *file, size_t wires_per_lane,
                           const lane_choice *choice, lc_network **network, lc_error *error)
{
    const lane_shape shape = {file, choice, wires_per_lane, wires_in_lane(file, wires_per_lane)};
    if (changes_nothing(&shape)) {
        return LC_OK;
    }
    const size_t ports = 2 * choice->count * wires_per_lane;
    lc_network *shaped = NULL;
    TRY(network_new_on(ports, network_grid(*network), &shaped, error));
    for (size_t element = 0; wires_per_lane > 0 && element < ports * ports; element++) {
        const port_origin out = origin_of(&shape, element / ports);
        const port_origin in = origin_of(&shape, element % ports);
        const double share = share_of(&shape, out, in);
        for (size_t point = 0; share != 0 && point < shaped->points; point++) {
            network_matrix(shaped, point)[element] =
                share * network_at(*network, point, out.port, in.port);
        }
    }
    lc_network_free(*network);
    *network = shaped;
    return LC_OK;
}
