/*
 * Splits decoded text into lines and words, and reports errors by line. A line ends with LF, CRLF,
 * CR or the text. Any encoding will do in which a byte below 0x80 is always that ASCII character,
 * as in UTF-8 and all of PostgreSQL's server encodings.
 */
#ifndef GGPM_FORMAT_LINES_H
#define GGPM_FORMAT_LINES_H

#include "base/text.h"

/* So that a loop over one line need not poll. */
#define MAX_LINE_BYTES (16 << 20)

#define EVERY_BYTE(byte) (0x0101010101010101U * (byte))

/* Start from {.work = work, .format = "OBO", .rest = text}. A copy remembers the position. */
typedef struct Lines {
    Work *work;
    const char *format; /* for messages */
    Text rest;
    size_t number; /* of the line last read, from 1 */
} Lines;

/* Reads the next line, without its ending. Returns false if there is none. */
bool lines_next(Lines *lines, Text *line);

/* Fails with "invalid FORMAT input at line N: " and the cause. */
_Noreturn void lines_fail(const Lines *lines, const char *cause, ...)
    __attribute__((format(printf, 2, 3)));
_Noreturn void lines_fail_hint(const Lines *lines, const char *hint, const char *cause, ...)
    __attribute__((format(printf, 3, 4)));

/*
 * As work_try, and adds the line to a FAIL_DATA or FAIL_LIMIT, which come from code that has none.
 */
bool lines_try(const Lines *lines, void (*body)(Work *, void *), void *argument, Failure *failure);

/* As lines_try, and raises the failure. */
void lines_run(const Lines *lines, void (*body)(Work *, void *), void *argument);

/* The number of the line on which the byte after this text stands. */
size_t line_after(Work *work, Text before);

/* A whole decimal number with an optional sign, and nothing else. */
bool parse_integer(Text text, int64_t *number);

/* A number as strtod reads it, but not an infinite one, and nothing else. */
bool parse_real(Text text, double *number);

/* Whether the text is `lower`, in capitals or not. */
bool text_is(Text text, const char *lower);

static inline bool is_blank(char byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static inline char lower_case(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

/* The text without its first `start` bytes, which may be more than it has. */
static inline Text text_from(Text text, size_t start)
{
    start = LEAST(start, text.length);
    return (Text){text.bytes + start, text.length - start};
}

static inline bool text_has_prefix(Text text, Text prefix)
{
    return text.length >= prefix.length && memcmp(text.bytes, prefix.bytes, prefix.length) == 0;
}

static inline Text trim_start(Text text)
{
    while (text.length && is_blank(text.bytes[0]))
        text = (Text){text.bytes + 1, text.length - 1};
    return text;
}

static inline Text trim_end(Text text)
{
    while (text.length && is_blank(text.bytes[text.length - 1]))
        text.length--;
    return text;
}

static inline Text trim(Text text)
{
    return trim_end(trim_start(text));
}

static inline bool is_blank_or_comment(Text text)
{
    text = trim_start(text);
    return !text.length || text.bytes[0] == '#' || text.bytes[0] == '%' ||
           text_has_prefix(text, TEXT("//"));
}

/* Takes the first word off the text. It is empty if there is none. */
static inline Text take_word(Text *rest)
{
    Text text = trim_start(*rest);
    size_t length = 0;

    while (length < text.length && !is_blank(text.bytes[length]))
        length++;
    *rest = text_from(text, length);
    return (Text){text.bytes, length};
}

#endif
