/* Lines, words and numbers of text files. */
#include "format/lines.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define STRIDE 65536 /* bytes of a line between polls */

/* The length of the first line. Eight bytes are skipped at once if none is as low as CR. */
static size_t line_length(Text text)
{
    size_t at = 0;

    for (;; at++) {
        for (uint64_t word; at + sizeof word <= text.length; at += sizeof word) {
            memcpy(&word, text.bytes + at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
            word = __builtin_bswap64(word);
#endif
            uint64_t low = (word - EVERY_BYTE('\r' + 1)) & ~word & EVERY_BYTE(0x80);

            if (low) {
                at += (size_t)__builtin_ctzll(low) / 8;
                break;
            }
        }
        if (at == text.length || text.bytes[at] == '\n' || text.bytes[at] == '\r')
            return at;
    }
}

/* CR CR LF is what a second conversion to CRLF leaves. */
static size_t ending_length(Text ending)
{
    if (text_has_prefix(ending, TEXT("\r\n")))
        return 2;
    return text_has_prefix(ending, TEXT("\r\r\n")) ? 3 : 1;
}

bool lines_next(Lines *lines, Text *line)
{
    Text rest = lines->rest;

    /* DOS ends a file with Ctrl-Z. */
    if (!rest.length || text_equal(rest, TEXT("\x1a"))) {
        lines->rest.length = 0;
        return false;
    }
    size_t length = 0;

    for (size_t part = STRIDE; part == STRIDE; length += part) {
        part = line_length((Text){rest.bytes + length, LEAST(rest.length - length, STRIDE)});
        work_poll(lines->work, 8 + part / 2);
    }
    lines->number++;
    lines->rest = text_from(rest, length + ending_length(text_from(rest, length)));
    if (length > MAX_LINE_BYTES)
        work_fail(lines->work, FAIL_LIMIT, "a line can have at most %d bytes", MAX_LINE_BYTES);
    *line = (Text){rest.bytes, length};
    return true;
}

size_t line_after(Work *work, Text before)
{
    size_t number = 1;

    for (size_t at = 0; at < before.length; work_poll(work, 1)) {
        bool ends = before.bytes[at] == '\n' || before.bytes[at] == '\r';

        number += ends;
        at += ends ? ending_length(text_from(before, at)) : 1;
    }
    return number;
}

static void add_line(const Lines *lines, Failure *failure)
{
    Failure cause = *failure;

    snprintf(failure->message, sizeof failure->message, "invalid %s input at line %zu: %.400s",
             lines->format, GREATEST(lines->number, 1), cause.message);
}

__attribute__((format(printf, 3, 0))) static Failure
syntax_failure(const Lines *lines, const char *hint, const char *cause, va_list arguments)
{
    Failure failure = {.kind = FAIL_SYNTAX};

    if (!hint[0] && lines->number == 1 && !lines->rest.length)
        hint = "Pass the content of the file, not its name. Content in hex needs a cast to bytea.";
    vsnprintf(failure.message, sizeof failure.message, cause, arguments);
    snprintf(failure.hint, sizeof failure.hint, "%s", hint);
    add_line(lines, &failure);
    return failure;
}

void lines_fail(const Lines *lines, const char *cause, ...)
{
    va_list arguments;

    va_start(arguments, cause);
    Failure failure = syntax_failure(lines, "", cause, arguments);
    va_end(arguments);
    work_raise(lines->work, &failure);
}

void lines_fail_hint(const Lines *lines, const char *hint, const char *cause, ...)
{
    va_list arguments;

    va_start(arguments, cause);
    Failure failure = syntax_failure(lines, hint, cause, arguments);
    va_end(arguments);
    work_raise(lines->work, &failure);
}

bool lines_try(const Lines *lines, void (*body)(Work *, void *), void *argument, Failure *failure)
{
    if (work_try(lines->work, body, argument, failure))
        return true;
    if (failure->kind == FAIL_DATA || failure->kind == FAIL_LIMIT)
        add_line(lines, failure);
    return false;
}

void lines_run(const Lines *lines, void (*body)(Work *, void *), void *argument)
{
    Failure failure;

    if (!lines_try(lines, body, argument, &failure))
        work_raise(lines->work, &failure);
}

bool parse_integer(Text text, int64_t *number)
{
    bool negative = text_has_prefix(text, TEXT("-"));
    Text digits = text_from(text, negative || text_has_prefix(text, TEXT("+")));
    int64_t value = 0; /* negated, since there is one more negative number */

    for (size_t i = 0; i < digits.length; i++) {
        if (!is_digit(digits.bytes[i]) || __builtin_mul_overflow(value, 10, &value) ||
            __builtin_sub_overflow(value, digits.bytes[i] - '0', &value))
            return false;
    }
    if (!digits.length || (!negative && value == INT64_MIN))
        return false;
    *number = negative ? value : -value;
    return true;
}

bool parse_real(Text text, double *number)
{
    char digits[64] = "";
    char *end;

    memcpy(digits, text.bytes, LEAST(text.length, sizeof digits - 1));
    *number = strtod(digits, &end);
    return text.length && (size_t)(end - digits) == text.length && !isinf(*number);
}

bool text_is(Text text, const char *lower)
{
    for (size_t i = 0; i < text.length; i++) {
        if (!lower[i] || lower_case(text.bytes[i]) != lower[i])
            return false;
    }
    return !lower[text.length];
}
