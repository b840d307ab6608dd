/* Strings of bytes, and a buffer to write them in. */
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

int text_compare(Text a, Text b)
{
    int order = memcmp(a.bytes, b.bytes, LEAST(a.length, b.length));

    return order ? order : COMPARE(a.length, b.length);
}

Text text_copy(Work *work, Text text)
{
    return (Text){work_copy(work, text.bytes, text.length, 1), text.length};
}

void buffer_add(Work *work, TextBuffer *buffer, Text text)
{
    VECTOR_RESERVE(work, *buffer, buffer->count + text.length);
    memcpy(buffer->items + buffer->count, text.bytes, text.length);
    buffer->count += text.length;
}

void buffer_add_char(Work *work, TextBuffer *buffer, char byte)
{
    VECTOR_PUSH(work, *buffer, byte);
}

void buffer_printf(Work *work, TextBuffer *buffer, const char *format, ...)
{
    for (size_t room = 64;;) {
        va_list arguments;

        VECTOR_RESERVE(work, *buffer, buffer->count + room);
        va_start(arguments, format);
        size_t length = (size_t)vsnprintf(buffer->items + buffer->count, room, format, arguments);
        va_end(arguments);
        if (length < room) {
            buffer->count += length;
            return;
        }
        room = length + 1;
    }
}
