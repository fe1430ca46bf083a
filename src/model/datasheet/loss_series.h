/* The columns of a data sheet that could be its cable's insertion loss, read into entries. */
#ifndef MODEL_DATASHEET_LOSS_SERIES_H
#define MODEL_DATASHEET_LOSS_SERIES_H

#include "model/datasheet/loss_sheet.h"
#include "model/datasheet/table_headings.h"

/* From the least to the most sure. */
typedef enum series_evidence {
    EVIDENCE_NONE,     /* numbers under a heading that says nothing */
    EVIDENCE_DECIBELS, /* of something */
    EVIDENCE_LOSS
} series_evidence;

/* One column, or the part of it that belongs to one cable. */
typedef struct loss_series {
    const char *title;    /* of its table, or the label of its rows; may be empty */
    const char *name;     /* its headings; may be empty */
    const char *own_name; /* the same, without merged cells and labels */
    size_t place;         /* its column in the file, or its line if the table is on its side */
    size_t line;          /* of its heading */
    size_t table;         /* series of one table and cable have the same number */
    series_evidence evidence;
    bool maximum;
    bool bare;          /* some losses have no unit */
    double length;      /* m: what its dB were stated for; 0 if they are per length or have none */
    size_t length_line; /* of the note that gave that length or the unit; 0 if none did */
    sheet_entry *entries;
    size_t count;
    lc_error *fault; /* why it cannot be read, or NULL */
} loss_series;

enum {
    MOST_SERIES = 256
};

typedef struct series_list {
    loss_series *items;
    size_t count;
    const char *passed_over; /* the first heading that was known to be something else; or NULL */
} series_list;

/* The list lives in `memory`. */
lc_status loss_series_list(arena *memory, const sheet_layout *layout, series_list *list,
                           lc_error *error);

#endif
