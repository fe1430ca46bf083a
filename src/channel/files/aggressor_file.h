/* One aggressor's file, read and reviewed beside the thru of its victim. */
#ifndef CHANNEL_FILES_AGGRESSOR_FILE_H
#define CHANNEL_FILES_AGGRESSOR_FILE_H

#include "channel/files/file_network.h"

/* NEXT or FEXT, in wire order: the aggressor is at its near end, and the victim's
 * receiver at its far end. */
typedef struct aggressor_file {
    const char *path;
    bool is_fext;
    size_t lane;
    file_network file;
} aggressor_file;

/* Fills in `aggressor->file`, which the caller frees whatever this returns. The victim takes its
 * warnings, flaws and doubts, and keeps only the band that they share. */
lc_status aggressor_load(const segment_spec *segment, aggressor_file *aggressor,
                         file_network *victim, lc_error *error);

#endif
