/* Strings of bytes, and a buffer to write them in. */
#ifndef GGPM_BASE_TEXT_H
#define GGPM_BASE_TEXT_H

#include <string.h>

#include "base/vector.h"

/* A view of bytes that something else owns. Not terminated; `bytes` is never NULL. */
typedef struct Text {
    const char *bytes;
    size_t length;
} Text;

typedef VECTOR(char) TextBuffer;

#define TEXT(literal) ((Text){"" literal, sizeof(literal) - 1})

/* The arguments of "%.*s" in a message: no more than the first 60 bytes. */
#define TEXT_SHOWN(text) (int)LEAST((text).length, 60), (text).bytes

static inline Text text_of(const char *string)
{
    return (Text){string, strlen(string)};
}

static inline bool text_equal(Text a, Text b)
{
    return a.length == b.length && memcmp(a.bytes, b.bytes, a.length) == 0;
}

/* Byte by byte; a prefix comes first. */
int text_compare(Text a, Text b);
Text text_copy(Work *work, Text text);

void buffer_add(Work *work, TextBuffer *buffer, Text text);
void buffer_add_char(Work *work, TextBuffer *buffer, char byte);
void buffer_printf(Work *work, TextBuffer *buffer, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline Text buffer_text(const TextBuffer *buffer)
{
    return (Text){buffer->items ? buffer->items : "", buffer->count};
}

#endif
