/* Numbers as text, several times faster than printf. */
#ifndef TOUCHSTONE_WRITE_DIGITS_H
#define TOUCHSTONE_WRITE_DIGITS_H

enum {
    DIGITS_ROOM = 32 /* bytes that hold any number */
};

/* Both write a finite number with no zero byte after it, and return its end. */

/* Text that reads back as the same double: 15 digits or fewer if they do, else 17. */
char *digits_exact(char *text, double value);
/* To 15 digits, which hides the rounding errors of a computed value. */
char *digits_rounded(char *text, double value);

#endif
