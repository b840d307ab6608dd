/* The text and binary forms of the type graph. */
#include "pg/bridge.h"

#include "format/graph_text.h"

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
