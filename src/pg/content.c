/* Decodes a file to UTF-8 with the core, and from there to the server's encoding with PostgreSQL.
 */
#include "pg/content.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "utils/lsyscache.h"

#include "format/decode.h"
#include "format/lines.h"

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

        length += pg_encoding_mblen(encoding, text.bytes + length);
        if (byte == '\n' || (byte == '\r' && !text_has_prefix(text_from(text, length), TEXT("\n"))))
            break;
    }
    return (int)LEAST(length, text.length);
}

/* A line at a time, so that it can be cancelled and an error can name the line. */
static Text convert(Work *work, Text text, int from, int to)
{
    size_t line = 1;
    ErrorContextCallback context = {error_context_stack, name_line, &line};
    TextBuffer out = {0};

    if (from == to || to == PG_SQL_ASCII || ascii_length(work, text) == text.length)
        return text;
    error_context_stack = &context;
    while (text.length) {
        Text piece = {text.bytes, piece_length(text, from)};
        char last = piece.bytes[piece.length - 1];
        char *converted = (char *)pg_do_encoding_conversion((unsigned char *)piece.bytes,
                                                            (int)piece.length, from, to);

        buffer_add(work, &out, text_of(converted));
        pfree(converted);
        line += last == '\n' || last == '\r';
        text = text_from(text, piece.length);
        work_poll(work, 64 + piece.length);
    }
    error_context_stack = context.previous;
    return buffer_text(&out);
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

Text content_argument(Work *work, FunctionCallInfo fcinfo, int index)
{
    Text content = datum_text(PG_GETARG_DATUM(index));
    int encoding = GetDatabaseEncoding();

    /* Text that starts with the mark of UTF-8 is that, whatever the server takes it for. */
    if (encoding != PG_UTF8 && !is_bytea(fcinfo, index) &&
        !text_has_prefix(content, TEXT(UTF8_MARK)))
        return content;
    return convert(work, decode(work, content), PG_UTF8, encoding);
}
