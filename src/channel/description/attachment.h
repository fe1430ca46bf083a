/* Networks in memory that a channel's segments may name in place of files. */
#ifndef CHANNEL_DESCRIPTION_ATTACHMENT_H
#define CHANNEL_DESCRIPTION_ATTACHMENT_H

#include <stdatomic.h>

#include "base/io/checksum.h"
#include "network/network.h"

/* A list that never changes, so the copies of a channel share it, on any thread. */
typedef struct attachment {
    const char *name;
    const char *label; /* "<name>", which stands wherever a file has its path */
    lc_network *network;
    checksum sum;       /* of all that a check can see of the network */
    checksum whole_sum; /* of the names and networks of the list from here on */
    struct attachment *next;
    atomic_size_t holders;
} attachment;

/* Puts a copy of `network` at the head of `*list`, which may be NULL. */
lc_status attachment_add(attachment **list, const char *name, const lc_network *network,
                         lc_error *error);
/* Each hold of a list needs one release. Both take NULL. */
attachment *attachment_hold(attachment *list);
void attachment_release(attachment *list);

/* The one that the segment "<name>[:key=value,...]" names, or NULL. */
const attachment *attachment_find(const attachment *list, const char *segment);
/* Whether an input of a result was a network in memory. */
bool attachment_is_label(const char *path);

#endif
