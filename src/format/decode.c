/*
 * Finds a file's encoding. A byte-order mark decides. Without one, NULs beside the first characters
 * mean UTF-16, bytes that are valid UTF-8 are that, and all others are Windows-1252, which is a
 * guess that the caller must tell the user of. That guess would garble a UTF-8 file with a few
 * stray bytes, so such a file is refused.
 */
#include "format/decode.h"

#include "format/lines.h"

#define BYTE_ORDER_MARK 0xfeff
#define ENCODING_HINT "Save the file as UTF-8, or pass convert_from(content, 'its encoding')."

static const struct {
    const char *name;
    size_t offset;
    const char *magic;
    const char *command;
} containers[] = {
    {"compressed with gzip", 0, "\x1f\x8b", "gzip -dc"},
    {"compressed with bzip2", 4, "1AY&SY", "bzip2 -dc"},
    {"compressed with xz", 0, "\xfd\x37zXZ", "xz -dc"},
    {"compressed with zstd", 0, "\x28\xb5\x2f\xfd", "zstd -dc"},
    {"compressed with lz4", 0, "\x04\x22\x4d\x18", "lz4 -dc"},
    {"compressed with compress", 0, "\x1f\x9d", "gzip -dc"},
    {"a compressed zip archive", 0, "PK\x03\x04", "unzip -p"},
    {"a compressed 7z archive", 0, "7z\xbc\xaf\x27\x1c", "7z e -so"},
};

/* The bytes 0x80 to 0x9f; 0 where there is no character. The others are as in Unicode. */
static const uint16_t windows_1252[32] = {
    0x20ac, 0,      0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
    0x2039, 0x0152, 0,      0x017d, 0,      0,      0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
    0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0,      0x017e, 0x0178,
};

static void refuse_containers(Work *work, Text bytes)
{
    for (size_t i = 0; i < sizeof containers / sizeof *containers; i++) {
        TextBuffer hint = {0};

        if (!text_has_prefix(text_from(bytes, containers[i].offset), text_of(containers[i].magic)))
            continue;
        buffer_printf(work, &hint, "Decompress the file first, for example with \"%s\".",
                      containers[i].command);
        work_fail_hint(work, FAIL_UNSUPPORTED, hint.items, "the input is %s", containers[i].name);
    }
}

static _Noreturn void fail_after(Work *work, Text before, const char *cause)
{
    work_fail_hint(work, FAIL_ENCODING, ENCODING_HINT, "the input has %s at line %zu", cause,
                   line_after(work, before));
}

size_t ascii_length(Work *work, Text text)
{
    size_t at = 0;

    for (uint64_t word; at + sizeof word <= text.length; at += sizeof word) {
        memcpy(&word, text.bytes + at, sizeof word);
        if ((word | (word - EVERY_BYTE(1))) & EVERY_BYTE(0x80))
            break;
        if (at % 4096 == 4088)
            work_poll(work, 512);
    }
    while (at < text.length && (signed char)text.bytes[at] > 0)
        at++;
    work_poll(work, 4 + at % 4096 / 8);
    return at;
}

static bool is_character(uint32_t code)
{
    return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

/* The length of the UTF-8 sequence of several bytes at the start, or 0 if there is none. */
static size_t sequence_length(Text text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    uint32_t code = bytes[0] & (0xffU >> length);

    if (bytes[0] < 0xc0 || length > text.length)
        return 0;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    return code >= least[length] && is_character(code) ? length : 0;
}

/* Appends a character. Marks are dropped anywhere, since files get joined end to end. */
static void add_character(Work *work, TextBuffer *out, uint32_t code)
{
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    work_poll(work, 2);
    if (code == 0)
        fail_after(work, buffer_text(out), "a NUL character");
    if (code == BYTE_ORDER_MARK)
        return;
    VECTOR_RESERVE(work, *out, out->count + 4);
    out->items[out->count++] = (char)(more ? 0xff80U >> more | code >> 6 * more : code);
    while (more--)
        out->items[out->count++] = (char)(0x80 | (code >> 6 * more & 0x3f));
}

static uint32_t take_unit(Text *rest, size_t width, bool big_endian)
{
    uint32_t unit = 0;

    if (rest->length < width)
        return NONE;
    for (size_t i = 0; i < width; i++)
        unit = unit << 8 | (unsigned char)rest->bytes[big_endian ? i : width - 1 - i];
    *rest = text_from(*rest, width);
    return unit;
}

/* From UTF-16 or UTF-32, whose units have `width` bytes. */
static Text decode_wide(Work *work, Text rest, size_t width, bool big_endian)
{
    TextBuffer out = {0};

    VECTOR_RESERVE(work, out, rest.length / width + 4);
    while (rest.length) {
        uint32_t code = take_unit(&rest, width, big_endian);

        if (width == 2 && code >> 10 == 0xd800 >> 10) {
            uint32_t low = take_unit(&rest, width, big_endian);

            if (low >> 10 == 0xdc00 >> 10)
                code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        }
        if (!is_character(code))
            fail_after(work, buffer_text(&out), width == 2 ? "invalid UTF-16" : "invalid UTF-32");
        add_character(work, &out, code);
    }
    return buffer_text(&out);
}

static Text decode_windows_1252(Work *work, Text bytes)
{
    TextBuffer out = {0};

    VECTOR_RESERVE(work, out, bytes.length + bytes.length / 16 + 4);
    for (size_t at = 0; at < bytes.length; at++) {
        uint32_t code = (unsigned char)bytes.bytes[at];

        if (code >= 0x80 && code < 0xa0) {
            code = windows_1252[code - 0x80];
            if (!code)
                fail_after(work, buffer_text(&out),
                           "bytes that are neither UTF-8 nor Windows-1252");
        }
        add_character(work, &out, code);
    }
    return buffer_text(&out);
}

/* The number of bytes at the start that are UTF-8 and not NUL. Notes whether a mark is there. */
static size_t scan_utf8(Work *work, Text text, bool *has_mark)
{
    for (size_t at = 0;;) {
        at += ascii_length(work, text_from(text, at));
        size_t length = at < text.length ? sequence_length(text_from(text, at)) : 0;

        if (!length)
            return at;
        *has_mark |= text_has_prefix(text_from(text, at), TEXT(UTF8_MARK));
        at += length;
    }
}

size_t utf8_length(Work *work, Text text)
{
    return scan_utf8(work, text, &(bool){false});
}

static Text without_marks(Work *work, Text text)
{
    char *copy = NEW(work, char, text.length);
    size_t length = 0;

    for (size_t at = 0; at < text.length; work_poll(work, 1)) {
        if (text_has_prefix(text_from(text, at), TEXT(UTF8_MARK)))
            at += TEXT(UTF8_MARK).length;
        else
            copy[length++] = text.bytes[at++];
    }
    return (Text){copy, length};
}

/* Windows-1252 forms a sequence of UTF-8 only by rare accident. */
static bool is_mostly_utf8(Work *work, Text text)
{
    int64_t lead = 0; /* of sequences over stray bytes */

    while ((text = text_from(text, ascii_length(work, text))).length) {
        size_t length = sequence_length(text);

        lead += length ? 1 : -1;
        text = text_from(text, GREATEST(length, 1));
    }
    return lead >= 0;
}

static Decoded decode_narrow(Work *work, Text bytes)
{
    bool marked = text_has_prefix(bytes, TEXT(UTF8_MARK));
    bool has_inner_mark = false;
    Text text = text_from(bytes, marked ? TEXT(UTF8_MARK).length : 0);
    Text valid = {text.bytes, scan_utf8(work, text, &has_inner_mark)};

    if (valid.length == text.length)
        return (Decoded){.text = has_inner_mark ? without_marks(work, text) : text};
    if (!text.bytes[valid.length])
        fail_after(work, valid, "a NUL character");
    if (marked || is_mostly_utf8(work, text))
        fail_after(work, valid, "a stray byte amid UTF-8");
    return (Decoded){decode_windows_1252(work, text), line_after(work, valid)};
}

Decoded decode_file(Work *work, Text bytes)
{
    const char *head = bytes.length >= 4 ? bytes.bytes : "....";

    refuse_containers(work, bytes);
    if (text_has_prefix(bytes, TEXT("\xff\xfe\0\0")))
        return (Decoded){.text = decode_wide(work, bytes, 4, false)};
    if (text_has_prefix(bytes, TEXT("\0\0\xfe\xff")))
        return (Decoded){.text = decode_wide(work, bytes, 4, true)};
    if (text_has_prefix(bytes, TEXT("\xff\xfe")) || (head[0] && !head[1] && head[2] && !head[3]))
        return (Decoded){.text = decode_wide(work, bytes, 2, false)};
    if (text_has_prefix(bytes, TEXT("\xfe\xff")) || (!head[0] && head[1] && !head[2] && head[3]))
        return (Decoded){.text = decode_wide(work, bytes, 2, true)};
    return decode_narrow(work, bytes);
}
