/* Converts the texts of binary forms. */
#include "pg/wire.h"

#include "mb/pg_wchar.h"

static bool is_plain_ascii(Text text)
{
    for (size_t i = 0; i < text.length; i++)
        if (!text.bytes[i] || IS_HIGHBIT_SET(text.bytes[i]))
            return false;
    return true;
}

const Text *wire_texts(Work *work, const Text *texts, uint32_t count, WireDirection direction)
{
    Text *results = NEW(work, Text, count);

    for (uint32_t i = 0; i < count; i++) {
        work_poll(work, 4 + texts[i].length);
        results[i] = texts[i];
        if (is_plain_ascii(texts[i]))
            continue;

        char *bytes = (direction == WIRE_SEND ? pg_server_to_any : pg_any_to_server)(
            texts[i].bytes, (int)texts[i].length, PG_UTF8);

        if (bytes != texts[i].bytes) {
            results[i] = text_copy(work, text_of(bytes));
            pfree(bytes);
        }
    }
    return results;
}
