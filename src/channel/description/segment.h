/* One segment as the user described it. */
#ifndef CHANNEL_DESCRIPTION_SEGMENT_H
#define CHANNEL_DESCRIPTION_SEGMENT_H

#include "channel/description/attachment.h"
#include "model/model.h"

#define SLOT_NAME "_"

typedef enum segment_kind {
    SEGMENT_FILE,
    SEGMENT_MODEL,
    SEGMENT_SLOT
} segment_kind;

/* How a segment differs among the channels of a study, which decides what is worth keeping. */
typedef enum segment_sharing {
    SHARING_FIXED,    /* the same in all: read and joined once */
    SHARING_TUNED,    /* a key of it was changed: read once */
    SHARING_CANDIDATE /* it filled the slot: nothing is kept */
} segment_sharing;

typedef struct segment_spec {
    segment_kind kind;
    char *name;
    bool named; /* by the user, not after its file or model */
    char *path;
    const attachment *attached; /* what stands for the file, or NULL; the channel holds it */
    const model_kind *model;
    settings values;
    double stated_length; /* as written, once `length` has been changed; else NAN */
    segment_sharing sharing;
} segment_spec;

/* Each of these leaves `made` fit for segment_free(), whatever it returns. */
lc_status segment_of_file(const char *path, segment_spec *made, lc_error *error);
lc_status segment_of_model(const char *kind, segment_spec *made, lc_error *error);
lc_status segment_of_slot(segment_spec *made, lc_error *error);
/* "FILE[:key=value,...]", "MODEL[:key=value,...]" or "_". An existing path wins over the split.
 * Paths are taken from beside the file `home`, unless that is NULL. */
lc_status segment_parse(const char *text, const char *home, segment_spec *made, lc_error *error);
/* The same for a text that starts with the label of `attached`. */
lc_status segment_parse_attached(const char *text, const attachment *attached, segment_spec *made,
                                 lc_error *error);
lc_status segment_copy(const segment_spec *original, segment_spec *made, lc_error *error);

lc_status segment_find_key(const segment_spec *segment, const char *name, const key_spec **key,
                           lc_error *error);
/* A key as written in the segment. */
lc_status segment_state(segment_spec *segment, const char *name, const char *text, lc_error *error);
/* A key changed afterwards: a new length scales the segment from the written one. */
lc_status segment_change(segment_spec *segment, const char *name, const char *text,
                         lc_error *error);

lc_status segment_rename(segment_spec *segment, const char *name, lc_error *error);

/* The value of a key as written in the file `home`, with any path in it taken from beside that. */
const char *key_text_from(arena *memory, const char *home, const key_spec *key, const char *text);

segment_role segment_role_of(const segment_spec *segment);
/* In the order of segment_role, NULL-ended. */
const char *const *segment_role_names(void);

/* As text that is equal only for equal descriptions. */
void segment_describe(const segment_spec *segment, buffer *out);
void settings_describe(const settings *values, buffer *out);

void segment_free(segment_spec *segment);

#endif
