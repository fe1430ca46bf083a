#include "channel/files/companions.h"

#include "channel/files/aggressors.h"
#include "channel/files/file_doubts.h"
#include "channel/files/fixture.h"

lc_status file_add_companions(const segment_spec *segment, size_t wires_per_lane,
                              file_network *file, lc_error *error)
{
    if (settings_given(&segment->values, "at")) {
        return error_at(error, LC_ERROR_USAGE, segment->path, 0,
                        "at= is for `lanecheck assemble`; assemble the sweeps first, and use the "
                        "file that it writes");
    }
    /* The aggressors were measured through the fixtures too. */
    TRY(file_add_aggressors(segment, wires_per_lane, file, error));
    if (settings_given(&segment->values, "fixture")) {
        TRY(file_remove_fixture(segment, wires_per_lane, file, error));
    }
    flaws_add_doubts(&file->flaws, &file->network->gaps.doubts);
    return arena_status(&file->flaws.memory, error);
}

lc_status file_network_load(const segment_spec *segment, size_t wires_per_lane, file_network *file,
                            lc_error *error)
{
    TRY(file_network_read(segment, file, error));
    TRY(file_network_map(segment, file, error));
    TRY(file_network_arrange(segment, wires_per_lane, file, error));
    return file_add_companions(segment, wires_per_lane, file, error);
}
