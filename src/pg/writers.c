/* The SQL functions that write one graph in another program's format. */
#include "pg/bridge.h"

#include "mb/pg_wchar.h"

#include "format/dot.h"
#include "format/gspan_write.h"
#include "format/svg.h"
#include "pg/unicode.h"

typedef void (*Writer)(Work *work, const Graph *graph, FunctionCallInfo fcinfo, TextBuffer *out);

static Datum write_argument(FunctionCallInfo fcinfo, Writer write)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));
    TextBuffer out = {0};

    write(work, &graph, fcinfo, &out);
    Datum result = text_datum(buffer_text(&out));
    backend_work_end(work);
    return result;
}

static void as_gspan(Work *work, const Graph *graph, FunctionCallInfo fcinfo, TextBuffer *out)
{
    gspan_write(work, graph, PG_GETARG_INT64(1), GetDatabaseEncoding() == PG_UTF8, out);
}

static void as_dot(Work *work, const Graph *graph, FunctionCallInfo fcinfo, TextBuffer *out)
{
    dot_write(work, graph, GetDatabaseEncoding() == PG_UTF8, out);
}

static void as_svg(Work *work, const Graph *graph, FunctionCallInfo fcinfo, TextBuffer *out)
{
    Graph shown = graph_in_utf8(work, *graph);

    svg_write(work, &shown, out);
}

SQL_FUNCTION(ggpm_graph_to_gspan)
{
    return write_argument(fcinfo, as_gspan);
}

SQL_FUNCTION(ggpm_graph_to_dot)
{
    return write_argument(fcinfo, as_dot);
}

SQL_FUNCTION(ggpm_graph_to_svg)
{
    return write_argument(fcinfo, as_svg);
}
