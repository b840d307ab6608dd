/* Turns the bytes of a file, as people save them, into clean UTF-8. */
#ifndef GGPM_FORMAT_DECODE_H
#define GGPM_FORMAT_DECODE_H

#include "base/text.h"

#define UTF8_MARK "\xef\xbb\xbf"

typedef struct Decoded {
    Text text;           /* valid UTF-8, without NUL or byte-order marks */
    size_t guessed_line; /* if Windows-1252 was assumed, the first line that is not UTF-8; or 0 */
} Decoded;

/* The result points into `bytes` where it can, and into the work's memory otherwise. */
Decoded decode_file(Work *work, Text bytes);

/* The number of bytes at the start that are ASCII, or UTF-8, and not NUL. */
size_t ascii_length(Work *work, Text text);
size_t utf8_length(Work *work, Text text);

#endif
