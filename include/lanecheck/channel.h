/* A channel's description: segments from transmitter to receiver, and settings. */
#ifndef LANECHECK_CHANNEL_H
#define LANECHECK_CHANNEL_H

#include "lanecheck/network.h"

typedef struct lc_channel lc_channel;

/* An empty channel. The caller frees `*channel`. */
LC_API lc_status lc_channel_create(lc_channel **channel, lc_error *error);
LC_API void lc_channel_free(lc_channel *channel);

/* Adds "FILE[:key=value,...]" or "MODEL:key=value,..." at the receiver's end, or reads a channel
 * file (.yaml, .yml) in place of all segments. "_" is the slot that a comparison fills.
 * Touchstone files are not read until the channel is used. */
LC_API lc_status lc_channel_add(lc_channel *channel, const char *segment, lc_error *error);

/* Keeps a copy of `network`, for which "<name>" then stands in place of a file's path, as in
 * "<flex>:ports=1-3+2-4": in lc_channel_add(), and in the entries of a study made from this
 * channel. It is mapped and reviewed as a file is. This call adds no segment. */
LC_API lc_status lc_channel_attach(lc_channel *channel, const char *name, const lc_network *network,
                                   lc_error *error);

/* Sets a key of the link ("rate", "tx.rise") or of a segment ("flex.length") to a value with its
 * unit. It wins over the channel file, whichever comes first. */
LC_API lc_status lc_channel_set(lc_channel *channel, const char *key, const char *value,
                                lc_error *error);

/* The network of a channel that is one file, in the file's own ports and references. Unlike
 * lc_network_read(), it heeds the keys `as` and `reference`. The caller frees `*network`. */
LC_API lc_status lc_channel_read_network(const lc_channel *channel, lc_network **network,
                                         lc_error *error);

/* The segments joined, at 50 ohm (100 if all are differential modes): of W wires, wire w runs from
 * port w to port W + w. The caller frees `*network`. */
LC_API lc_status lc_channel_cascade(const lc_channel *channel, lc_network **network,
                                    lc_error *error);

/* One N-port from files that each measured some of its ports, which their key `at` names. Terms
 * that none measured are zero, and are marked as unknown. The caller frees `*network`. */
LC_API lc_status lc_channel_assemble(const lc_channel *channel, lc_network **network,
                                     lc_error *error);

/* Every key with its values, default and meaning, as plain text. Release `*text` with free(). */
LC_API lc_status lc_keys_text(char **text, lc_error *error);

#endif
