/* Escapes and measures text. It should be valid UTF-8; other bytes give wrong letters, no worse. */
#include "format/markup.h"

#define CONTROL_PICTURES 0x2400
#define DELETE_PICTURE 0x2421
#define REPLACEMENT_CHARACTER 0xfffd
#define FIRST_WIDE_CHARACTER 0x1100

static uint32_t next_character(Text text, size_t *at)
{
    uint32_t code = (unsigned char)text.bytes[(*at)++];
    int more = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);

    if (more)
        code &= 0x3fU >> more;
    for (; more > 0 && *at < text.length; more--)
        code = code << 6 | (text.bytes[(*at)++] & 0x3f);
    return code;
}

uint32_t visible_character(uint32_t code)
{
    if (code < ' ')
        return CONTROL_PICTURES + code;
    if (code == 0x7f)
        return DELETE_PICTURE;
    if ((code >= 0x80 && code < 0xa0) || (code >= 0xd800 && code < 0xe000) ||
        (code & 0xfffe) == 0xfffe || code > 0x10ffff)
        return REPLACEMENT_CHARACTER;
    return code;
}

void markup_add(Work *work, TextBuffer *out, Text text)
{
    for (size_t at = 0; at < text.length; work_poll(work, 16)) {
        uint32_t code = visible_character(next_character(text, &at));

        if (code >= 0x80 || strchr("<>&\"'", (int)code))
            buffer_printf(work, out, "&#%u;", code);
        else
            buffer_add_char(work, out, (char)code);
    }
}

Text first_characters(Text text, size_t count)
{
    size_t at = 0;

    for (; count > 0 && at < text.length; count--)
        next_character(text, &at);
    return (Text){text.bytes, at};
}

void markup_add_start(Work *work, TextBuffer *out, Text text, size_t most)
{
    Text start = first_characters(text, most);

    markup_add(work, out, start);
    if (start.length < text.length)
        buffer_add(work, out, TEXT(ELLIPSIS));
}

static double character_width(uint32_t code)
{
    if (code >= 0x80)
        return code >= FIRST_WIDE_CHARACTER ? 1.1 : 0.7;
    if (strchr("fijlrtI .,:;!|'/()[]-", (int)code))
        return 0.34;
    if (strchr("mwMW@%", (int)code))
        return 0.92;
    return code >= 'A' && code <= 'Z' ? 0.74 : 0.59;
}

double markup_width(Text text, size_t most)
{
    Text start = first_characters(text, most);
    double width = start.length < text.length;

    for (size_t at = 0; at < start.length;)
        width += character_width(visible_character(next_character(start, &at)));
    return width;
}
