/*
 * What the text forms of the types share: names, marks and syntax errors.
 *
 * A name is bare (ASCII letters, digits and _) or stands in double quotes, with "" for a quote.
 * As in SQL's identifiers, characters outside ASCII are read as letters; they are written in
 * quotes.
 */
#ifndef GGPM_FORMAT_QUOTED_H
#define GGPM_FORMAT_QUOTED_H

#include "base/text.h"

/* Start from {.work = work, .type_name = "graph", .text = text}. */
typedef struct Scanner {
    Work *work;
    const char *type_name; /* for messages */
    Text text;
    size_t at; /* the next byte */
} Scanner;

/* Skips white space and returns the position of what follows. Each scan_ function begins so. */
size_t scan_space(Scanner *in);

bool scan_at_end(Scanner *in);

/* Takes `mark` if it comes next. */
bool scan_mark(Scanner *in, const char *mark);

/* Takes `mark`, or fails. */
void scan_required_mark(Scanner *in, const char *mark);

/* Takes a name if one comes next. It points into the text, or to memory from work_alloc. */
bool scan_name(Scanner *in, Text *name);

/* Takes a name, or fails. `what` is such as "a label". */
Text scan_required_name(Scanner *in, const char *what);

/* Fails with FAIL_SYNTAX, saying what was expected next and what was found. */
_Noreturn void scan_expected(Scanner *in, const char *what);

/* Fails with FAIL_SYNTAX, naming the position of byte `at`. */
_Noreturn void scan_fail(const Scanner *in, size_t at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Appends a name, in quotes if it needs them. */
void buffer_add_name(Work *work, TextBuffer *out, Text name);

#endif
