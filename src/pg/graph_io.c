/*
 * The text and binary forms of the type graph. The binary form is the stored form (packed.h) with
 * its texts in UTF-8, whatever the encodings of the server and the client are.
 */
#include "pg/bridge.h"

#include "libpq/pqformat.h"
#include "mb/pg_wchar.h"

#include "format/graph_text.h"
#include "graph/builder.h"
#include "graph/packed.h"
#include "graph/validate.h"

SQL_FUNCTION(ggpm_graph_in)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = graph_parse(work, text_of(PG_GETARG_CSTRING(0)));
    Datum result = graph_datum(work, &graph);

    backend_work_end(work);
    return result;
}

SQL_FUNCTION(ggpm_graph_out)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));
    TextBuffer out = {0};

    graph_print(work, &graph, &out);
    char *result = pnstrdup(buffer_text(&out).bytes, out.count);
    backend_work_end(work);
    PG_RETURN_CSTRING(result);
}

/* pg_any_to_server or pg_server_to_any. The first also refuses NUL and invalid bytes. */
typedef char *(*Converter)(const char *bytes, int length, int encoding);

static bool is_plain_ascii(Text text)
{
    for (size_t i = 0; i < text.length; i++)
        if (!text.bytes[i] || IS_HIGHBIT_SET(text.bytes[i]))
            return false;
    return true;
}

static const Text *converted_texts(Work *work, const Text *texts, uint32_t count, Converter convert)
{
    Text *results = NEW(work, Text, count);

    for (uint32_t i = 0; i < count; i++) {
        work_poll(work, 4 + texts[i].length);
        results[i] = texts[i];
        if (is_plain_ascii(texts[i]))
            continue;

        char *bytes = convert(texts[i].bytes, (int)texts[i].length, PG_UTF8);

        if (bytes != texts[i].bytes) {
            results[i] = text_copy(work, text_of(bytes));
            pfree(bytes);
        }
    }
    return results;
}

static void convert_graph(Work *work, Graph *graph, Converter convert)
{
    graph->labels = converted_texts(work, graph->labels, graph->label_count, convert);
    if (graph->keys)
        graph->keys = converted_texts(work, graph->keys, graph->vertex_count, convert);
}

SQL_FUNCTION(ggpm_graph_send)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));

    convert_graph(work, &graph, pg_server_to_any);
    Datum result = graph_datum(work, &graph);
    backend_work_end(work);
    return result;
}

/* Validation comes last, since conversion changes lengths and can make two texts equal. */
SQL_FUNCTION(ggpm_graph_recv)
{
    StringInfo message = (StringInfo)PG_GETARG_POINTER(0);
    int length = message->len - message->cursor;
    Text packed = {pq_getmsgbytes(message, length), (size_t)length};
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = graph_unpack_header(work, packed);

    check_vertex_count(work, graph.vertex_count);
    check_edge_count(work, graph.edge_count);
    graph = graph_unpack(work, packed);
    convert_graph(work, &graph, pg_any_to_server);
    graph_validate(work, &graph);
    Datum result = graph_datum(work, &graph);
    backend_work_end(work);
    return result;
}
