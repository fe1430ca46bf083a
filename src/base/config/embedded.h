/* The files of data/ and plots/ that the build compiles into the library. */
#ifndef BASE_CONFIG_EMBEDDED_H
#define BASE_CONFIG_EMBEDDED_H

typedef struct embedded_file {
    const char *path; /* from the project's top, such as "data/profiles/dphy.yaml" */
    const char *text;
} embedded_file;

/* In path order, ended by a NULL path. */
extern const embedded_file embedded_files[];

/* NULL if there is no such file. */
const char *embedded_text(const char *path);

#endif
