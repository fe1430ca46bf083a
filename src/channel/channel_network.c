/* Reads a channel's one Touchstone file with its ports unchanged, for `lanecheck convert`. */

#include "base/argument.h"
#include "channel/description/channel.h"
#include "channel/files/file_network.h"
#include "network/convert.h"

lc_status lc_channel_read_network(const lc_channel *channel, lc_network **network, lc_error *error)
{
    REQUIRE_OUTPUT(network);
    REQUIRE(channel);
    static const char *const reshaping[] = {"ports",   "lanes", "flip", "repeat",
                                            "deembed", "next",  "fext", "fixture"};
    TRY(channel_check_single(channel, error));
    const segment_spec *segment = &channel->segments[0];
    if (segment->kind != SEGMENT_FILE) {
        return error_set(error, LC_ERROR_USAGE,
                         "%s is a model, not a file; `lanecheck cascade` writes it", segment->name);
    }
    for (size_t i = 0; i < COUNT_OF(reshaping); i++) {
        if (settings_given(&segment->values, reshaping[i])) {
            return error_at(error, LC_ERROR_USAGE, segment->path, 0,
                            "its ports are kept as they are here; `lanecheck cascade` applies %s",
                            reshaping[i]);
        }
    }
    touchstone_facts facts;
    TRY(segment_read_network(segment, network, &facts, error));
    if (!facts.mixed_mode) {
        network_keep_thrus(*network, (*network)->reference[0]);
    }
    warn_of_noise_data(segment->path, &facts, &(*network)->warnings);
    channel_list_inputs(channel, &(*network)->sources);
    return LC_OK;
}
