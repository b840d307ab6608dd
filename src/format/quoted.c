/* Scans and writes bare and double-quoted names. */
#include "format/quoted.h"

#include <stdarg.h>
#include <stdio.h>

#include "graph/graph.h"

#define SHOWN_BYTES 20

static bool is_plain(char byte)
{
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
           (byte >= '0' && byte <= '9') || byte == '_';
}

static bool is_space(char byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static bool continues_character(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* Counts from 1. Bytes that form a UTF-8 sequence count once. */
static size_t character_number(const Scanner *in, size_t at)
{
    size_t number = 1;

    for (size_t i = 0; i < at; i++) {
        number += !(i && continues_character(in->text.bytes[i]) && in->text.bytes[i - 1] & 0x80);
        work_poll(in->work, 1);
    }
    return number;
}

static _Noreturn void fail_at(const Scanner *in, size_t at, const char *cause, const char *hint)
{
    work_fail_hint(in->work, FAIL_SYNTAX, hint,
                   "invalid input syntax for type %s at character %zu: %s", in->type_name,
                   character_number(in, at), cause);
}

void scan_fail(const Scanner *in, size_t at, const char *format, ...)
{
    char cause[400];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    fail_at(in, at, cause, "");
}

void scan_expected(Scanner *in, const char *what)
{
    size_t at = scan_space(in);
    size_t length = LEAST(in->text.length - at, SHOWN_BYTES);
    size_t before = at;
    char cause[200];

    if (!length)
        scan_fail(in, at, "expected %s, found the end of the text", what);
    while (at + length < in->text.length && length > 1 &&
           continues_character(in->text.bytes[at + length]))
        length--;
    snprintf(cause, sizeof cause, "expected %s, found \"%.*s\"", what, (int)length,
             in->text.bytes + at);
    if (before && is_space(in->text.bytes[before - 1]))
        before--;
    fail_at(in, at, cause,
            before && is_plain(in->text.bytes[before - 1])
                ? "A name with anything but letters, digits and _ goes in double quotes."
                : "");
}

size_t scan_space(Scanner *in)
{
    for (; in->at < in->text.length && is_space(in->text.bytes[in->at]); in->at++)
        work_poll(in->work, 1);
    return in->at;
}

bool scan_at_end(Scanner *in)
{
    return scan_space(in) == in->text.length;
}

bool scan_mark(Scanner *in, const char *mark)
{
    size_t at = scan_space(in);

    for (; *mark; mark++, at++)
        if (at == in->text.length || in->text.bytes[at] != *mark)
            return false;
    in->at = at;
    work_poll(in->work, 2);
    return true;
}

void scan_required_mark(Scanner *in, const char *mark)
{
    char what[16];

    if (scan_mark(in, mark))
        return;
    snprintf(what, sizeof what, "\"%s\"", mark);
    scan_expected(in, what);
}

static Text undouble_quotes(Work *work, Text inside)
{
    char *bytes = NEW(work, char, inside.length);
    size_t length = 0;

    for (size_t i = 0; i < inside.length; i += 1 + (inside.bytes[i] == '"')) {
        bytes[length++] = inside.bytes[i];
        work_poll(work, 1);
    }
    return (Text){bytes, length};
}

/* The opening quote has been taken. */
static Text scan_quoted(Scanner *in)
{
    size_t start = in->at;
    bool doubled = false;

    for (; in->at < in->text.length; in->at++) {
        work_poll(in->work, 1);
        if (in->text.bytes[in->at] != '"')
            continue;
        if (++in->at == in->text.length || in->text.bytes[in->at] != '"') {
            Text inside = {in->text.bytes + start, in->at - 1 - start};

            return doubled ? undouble_quotes(in->work, inside) : inside;
        }
        doubled = true;
    }
    scan_fail(in, start - 1, "this quote is never closed");
}

static Text scan_bare(Scanner *in)
{
    size_t start = in->at;

    while (in->at < in->text.length &&
           (is_plain(in->text.bytes[in->at]) || in->text.bytes[in->at] & 0x80)) {
        in->at++;
        work_poll(in->work, 1);
    }
    return (Text){in->text.bytes + start, in->at - start};
}

bool scan_name(Scanner *in, Text *name)
{
    size_t start = scan_space(in);

    *name = scan_mark(in, "\"") ? scan_quoted(in) : scan_bare(in);
    if (name->length > MAX_LABEL_BYTES)
        work_fail(in->work, FAIL_LIMIT,
                  "the name at character %zu has %zu bytes, and the limit is %d",
                  character_number(in, start), name->length, MAX_LABEL_BYTES);
    return in->at > start;
}

Text scan_required_name(Scanner *in, const char *what)
{
    Text name;

    if (!scan_name(in, &name))
        scan_expected(in, what);
    return name;
}

void buffer_add_name(Work *work, TextBuffer *out, Text name)
{
    size_t plain = 0;

    work_poll(work, 2 + name.length);
    while (plain < name.length && is_plain(name.bytes[plain]))
        plain++;
    if (plain && plain == name.length) {
        buffer_add(work, out, name);
        return;
    }
    buffer_add_char(work, out, '"');
    for (size_t i = 0; i < name.length; i++) {
        if (name.bytes[i] == '"')
            buffer_add_char(work, out, '"');
        buffer_add_char(work, out, name.bytes[i]);
    }
    buffer_add_char(work, out, '"');
}
