/* Touchstone files to networks. */
#ifndef TOUCHSTONE_TOUCHSTONE_H
#define TOUCHSTONE_TOUCHSTONE_H

#include "base/io/input.h"
#include "lanecheck/touchstone.h"
#include "network/convert.h"

/* All zeros reads the file as it describes itself. */
typedef struct touchstone_options {
    bool mixed_mode;   /* as=mixed-mode: the data is mixed mode though it does not say so */
    bool single_ended; /* as=wire: it is not, whatever its comments suggest */
    bool reference_from_comments; /* reference=comments: the Port Impedance comments beat R */
    double reference; /* reference=42.5ohm: the true one of every port; 0 for the file's */
} touchstone_options;

/* A warning about one frequency, which a check of a lower band need not give. */
typedef struct row_warning {
    size_t index; /* among the network's warnings */
    double hz;    /* 0 if there is no such warning */
} row_warning;

enum {
    ROW_WARNINGS = 2 /* a frequency repeated with the same values, and with others */
};

/* What the file was. */
typedef struct touchstone_facts {
    const char *version;    /* "1", "1.1", "2.0" or "2.1" */
    const char *format;     /* "RI", "MA" or "DB" */
    const char *parameters; /* "S", "Y", "Z", "G" or "H" */
    bool mixed_mode;
    size_t noise_points;
    row_warning row_warnings[ROW_WARNINGS];
    checksum sum;
} touchstone_facts;

/* Gives single-ended S in the file's port numbering, at real references: the file's own where it
 * has them. Repairs go to the network's warnings, each with its place. "-" is standard input.
 * `options` and `facts` may be NULL. */
lc_status touchstone_read(const char *path, const touchstone_options *options, lc_network **network,
                          touchstone_facts *facts, lc_error *error);
/* The same from an input that is already open. The network has no `sources`. */
lc_status touchstone_read_input(input *source, const touchstone_options *options,
                                lc_network **network, touchstone_facts *facts, lc_error *error);

/* A copy of a network in memory, with `options` applied as to a file called `name`. Of `facts`,
 * only `mixed_mode` is set. */
lc_status touchstone_adopt(const lc_network *original, const char *name,
                           const touchstone_options *options, lc_network **network,
                           touchstone_facts *facts, lc_error *error);

/* Whether the name is a Touchstone file's: .sNp, .yNp and the like, or .ts, with or without .gz. */
bool touchstone_has_extension(const char *path);

#endif
