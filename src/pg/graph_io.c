/*
 * The text and binary forms of the type graph. The binary form is the stored form (packed.h) with
 * its texts in UTF-8, whatever the encodings of the server and the client are.
 */
#include "pg/bridge.h"

#include "libpq/pqformat.h"

#include "format/graph_text.h"
#include "graph/builder.h"
#include "graph/packed.h"
#include "graph/validate.h"
#include "pg/wire.h"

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

static void convert_graph(Work *work, Graph *graph, WireDirection direction)
{
    graph->labels = wire_texts(work, graph->labels, graph->label_count, direction);
    if (graph->keys)
        graph->keys = wire_texts(work, graph->keys, graph->vertex_count, direction);
}

SQL_FUNCTION(ggpm_graph_send)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));

    convert_graph(work, &graph, WIRE_SEND);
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
    convert_graph(work, &graph, WIRE_RECEIVE);
    graph_validate(work, &graph);
    Datum result = graph_datum(work, &graph);
    backend_work_end(work);
    return result;
}
