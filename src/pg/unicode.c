/* Converts without ever failing. The bytes of an SQL_ASCII database count as UTF-8 if they can. */
#include "pg/unicode.h"

#include "catalog/namespace.h"
#include "mb/pg_wchar.h"

#include "format/decode.h"
#include "format/lines.h"

#define PIECE_BYTES 1024

/* Appends the start of a text, and returns how many bytes that was: 0 if the first is bad. */
static int add_convertible(Work *work, TextBuffer *out, Text text)
{
    int encoding = GetDatabaseEncoding();
    int length = (int)LEAST(text.length, PIECE_BYTES);
    Oid conversion = FindDefaultConversionProc(encoding, PG_UTF8);
    char converted[PIECE_BYTES * MAX_CONVERSION_GROWTH + 1];

    if (OidIsValid(conversion)) {
        length = pg_do_encoding_conversion_buf(conversion, encoding, PG_UTF8,
                                               (unsigned char *)text.bytes, length,
                                               (unsigned char *)converted, sizeof converted, true);
        buffer_add(work, out, text_of(converted));
    } else {
        length = encoding == PG_SQL_ASCII ? pg_encoding_verifymbstr(PG_UTF8, text.bytes, length)
                                          : (int)ascii_length(work, (Text){text.bytes, length});
        buffer_add(work, out, (Text){text.bytes, length});
    }
    return length;
}

Text text_in_utf8(Work *work, Text text)
{
    TextBuffer out = {0};

    if (GetDatabaseEncoding() == PG_UTF8 || ascii_length(work, text) == text.length)
        return text;
    while (text.length) {
        int length = add_convertible(work, &out, text);

        if (length == 0) {
            buffer_add(work, &out, TEXT("\xef\xbf\xbd"));
            length = pg_encoding_mblen(GetDatabaseEncoding(), text.bytes);
        }
        text = text_from(text, length);
        work_poll(work, 256 + 8 * length);
    }
    return buffer_text(&out);
}

static const Text *texts_in_utf8(Work *work, const Text *texts, uint32_t count)
{
    Text *converted = NEW(work, Text, count);

    for (uint32_t i = 0; i < count; i++)
        converted[i] = text_in_utf8(work, texts[i]);
    return converted;
}

Graph graph_in_utf8(Work *work, Graph graph)
{
    graph.labels = texts_in_utf8(work, graph.labels, graph.label_count);
    if (graph.keys)
        graph.keys = texts_in_utf8(work, graph.keys, graph.vertex_count);
    return graph;
}
