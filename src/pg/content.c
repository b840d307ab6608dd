/*
 * Decodes a file to UTF-8 with the core, and from there to the server's encoding with PostgreSQL.
 */
#include "pg/content.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "utils/lsyscache.h"

#include "format/decode.h"
#include "format/xml.h"

#define PIECE_BYTES 4096

static bool is_bytea(FunctionCallInfo fcinfo, int index)
{
    Oid *types;
    int count;

    get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
    return types[index] == BYTEAOID;
}

static void name_line(void *line)
{
    errcontext("line %zu of the input", *(size_t *)line);
}

/* The length of the first line with its ending, or of as much of it as fits in a piece. */
static int piece_length(Text text, int encoding)
{
    size_t length = 0;

    while (length < LEAST(text.length, PIECE_BYTES)) {
        char byte = text.bytes[length];

        length += length + 1 < text.length ? pg_encoding_mblen(encoding, text.bytes + length) : 1;
        if (byte == '\n' || (byte == '\r' && !text_has_prefix(text_from(text, length), TEXT("\n"))))
            break;
    }
    return (int)LEAST(length, text.length);
}

static bool needs_conversion(Work *work, Text text, int from, int to)
{
    return from != to && from != PG_SQL_ASCII && to != PG_SQL_ASCII &&
           ascii_length(work, text) < text.length;
}

/* A piece at a time, so that it can be cancelled. Counts the lines that are done. */
static Text convert(Work *work, Text text, int from, int to, size_t *line)
{
    TextBuffer out = {0};

    if (!needs_conversion(work, text, from, to))
        return text;
    while (text.length) {
        Text piece = {text.bytes, piece_length(text, from)};
        char last = piece.bytes[piece.length - 1];

        if (needs_conversion(work, piece, from, to)) {
            char *converted = (char *)pg_do_encoding_conversion((unsigned char *)piece.bytes,
                                                                (int)piece.length, from, to);

            buffer_add(work, &out, text_of(converted));
            pfree(converted);
        } else {
            buffer_add(work, &out, piece);
        }
        *line += last == '\n' || last == '\r';
        text = text_from(text, piece.length);
        work_poll(work, 16 + piece.length);
    }
    return buffer_text(&out);
}

static Text convert_file(Work *work, Text text, int from, int to)
{
    size_t line = 1;
    ErrorContextCallback context = {error_context_stack, name_line, &line};

    error_context_stack = &context;
    text = convert(work, text, from, to, &line);
    error_context_stack = context.previous;
    return text;
}

/* The result is in the work's stack-like memory, so that a mark releases it. */
static Text convert_value(Work *work, Text text, int from, int to)
{
    Text converted = convert(work, text, from, to, &(size_t){0});

    if (converted.bytes == text.bytes)
        return text;
    text = text_copy(work, converted);
    work_free(work, (char *)converted.bytes);
    return text;
}

Text utf8_to_server(Work *work, Text text)
{
    return convert_value(work, text, PG_UTF8, GetDatabaseEncoding());
}

Text server_to_utf8(Work *work, Text text)
{
    return convert_value(work, text, GetDatabaseEncoding(), PG_UTF8);
}

static Text decode(Work *work, Text bytes)
{
    Decoded decoded = decode_file(work, bytes);

    if (decoded.guessed_line)
        ereport(NOTICE,
                (errmsg("reading the input as Windows-1252, since line %zu is not UTF-8",
                        decoded.guessed_line),
                 errhint("For another encoding, pass convert_from(content, 'its encoding').")));
    return decoded.text;
}

/* Text that starts with the mark of UTF-8 is that, whatever the server takes it for. */
static bool is_server_text(FunctionCallInfo fcinfo, int index, Text content)
{
    return !is_bytea(fcinfo, index) && !text_has_prefix(content, TEXT(UTF8_MARK));
}

Text content_argument(Work *work, FunctionCallInfo fcinfo, int index)
{
    Text content = datum_text(PG_GETARG_DATUM(index));
    int encoding = GetDatabaseEncoding();

    if (encoding != PG_UTF8 && is_server_text(fcinfo, index, content))
        return content;
    return convert_file(work, decode(work, content), PG_UTF8, encoding);
}

Text xml_argument(Work *work, FunctionCallInfo fcinfo, int index)
{
    Text content = datum_text(PG_GETARG_DATUM(index));
    int encoding = GetDatabaseEncoding();

    if (encoding == PG_SQL_ASCII || !is_server_text(fcinfo, index, content)) {
        Text declared = xml_declared_encoding(content);

        encoding = pg_char_to_encoding(pnstrdup(declared.bytes, declared.length));
    }
    return decode(work, encoding < 0 ? content : convert_file(work, content, encoding, PG_UTF8));
}
