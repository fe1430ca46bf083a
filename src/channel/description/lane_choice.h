/* The `lanes` key of a file. */
#ifndef CHANNEL_DESCRIPTION_LANE_CHOICE_H
#define CHANNEL_DESCRIPTION_LANE_CHOICE_H

#include "base/bounds.h"
#include "base/error.h"

enum {
    MAX_LANES = MAX_PORTS / 4
};

typedef struct lane_choice {
    size_t count;
    bool is_list;                    /* otherwise only the count was given */
    unsigned short lanes[MAX_LANES]; /* from 0; the first `count` lanes unless it is a list */
} lane_choice;

/* "4" is a count; "1+3" and "2-4" are lists. */
lc_status lane_choice_parse(const char *text, lane_choice *choice, lc_error *error);

#endif
