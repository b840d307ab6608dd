/* The numbers and strings of stored forms: seven bits a byte, the lowest first (LEB128). */
#ifndef GGPM_BASE_VARINT_H
#define GGPM_BASE_VARINT_H

#include "base/text.h"

#define VARINT_MAX_BYTES 5

/* Each writer returns the end of what it wrote. */
static inline char *put_varint(char *out, uint32_t value)
{
    for (; value >= 0x80; value >>= 7)
        *out++ = (char)(value | 0x80);
    *out++ = (char)value;
    return out;
}

static inline char *put_text(char *out, Text text)
{
    out = put_varint(out, (uint32_t)text.length);
    memcpy(out, text.bytes, text.length);
    return out + text.length;
}

typedef struct Unpacker {
    Work *work;
    const char *type_name; /* for messages */
    const char *next;
    const char *end;
} Unpacker;

static inline _Noreturn void unpack_fail(const Unpacker *in, const char *cause)
{
    work_fail(in->work, FAIL_BINARY, "invalid binary %s: %s", in->type_name, cause);
}

static inline uint32_t take_varint(Unpacker *in)
{
    uint64_t value = 0;

    if (__builtin_expect(in->next < in->end && !(*in->next & 0x80), 1))
        return (unsigned char)*in->next++;
    for (int shift = 0; shift < 7 * VARINT_MAX_BYTES; shift += 7) {
        if (in->next == in->end)
            unpack_fail(in, "the data ends too early");
        value |= (uint64_t)(*in->next & 0x7f) << shift;
        if (!(*in->next++ & 0x80) && value <= UINT32_MAX)
            return (uint32_t)value;
    }
    unpack_fail(in, "a number is too large");
}

static inline uint32_t take_index(Unpacker *in, uint32_t count)
{
    uint32_t index = take_varint(in);

    if (index >= count)
        unpack_fail(in, "an index is out of range");
    return index;
}

/* The number of items to come, each of which takes at least a byte. */
static inline uint32_t take_count(Unpacker *in)
{
    uint32_t count = take_varint(in);

    if (count > (size_t)(in->end - in->next))
        unpack_fail(in, "the data ends too early");
    return count;
}

static inline Text take_text(Unpacker *in)
{
    uint32_t length = take_count(in);

    in->next += length;
    return (Text){in->next - length, length};
}

#endif
