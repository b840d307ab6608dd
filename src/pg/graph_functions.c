/* The SQL functions that inspect a graph or copy it with changes. */
#include "pg/bridge.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"

#include "base/dictionary.h"
#include "graph/copies.h"
#include "graph/packed.h"
#include "graph/shape.h"

static Graph header_argument(FunctionCallInfo fcinfo)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph header = graph_unpack_header(work, datum_text(PG_GETARG_DATUM(0)));

    backend_work_end(work);
    return header;
}

SQL_FUNCTION(ggpm_vertex_count)
{
    PG_RETURN_INT32((int32)header_argument(fcinfo).vertex_count);
}

SQL_FUNCTION(ggpm_edge_count)
{
    PG_RETURN_INT32((int32)header_argument(fcinfo).edge_count);
}

SQL_FUNCTION(ggpm_graph_is_directed)
{
    PG_RETURN_BOOL(header_argument(fcinfo).directed);
}

SQL_FUNCTION(ggpm_graph_shape)
{
    static const char *const names[] = {
        [SHAPE_PATH] = "path",
        [SHAPE_TREE] = "tree",
        [SHAPE_CYCLIC] = "cyclic",
        [SHAPE_DISCONNECTED] = "disconnected",
    };
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));
    GraphShape shape = graph_shape(work, &graph);

    backend_work_end(work);
    return text_datum(text_of(names[shape]));
}

SQL_FUNCTION(ggpm_graph_vertices)
{
    ReturnSetInfo *rows = rows_begin(fcinfo);
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));
    char digits[KEY_DIGITS];

    for (uint32_t v = 0; v < graph.vertex_count; v++) {
        Text row[] = {graph_key(&graph, v, digits), graph_vertex_label(&graph, v)};

        rows_add_texts(rows, row, (bool[lengthof(row)]){false});
    }
    backend_work_end(work);
    PG_RETURN_VOID();
}

SQL_FUNCTION(ggpm_graph_edges)
{
    ReturnSetInfo *rows = rows_begin(fcinfo);
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));
    char digits[2][KEY_DIGITS];

    for (uint32_t e = 0; e < graph.edge_count; e++) {
        Edge edge = graph.edges[e];
        Text row[] = {graph_key(&graph, edge.source, digits[0]),
                      graph_vertex_label(&graph, edge.source), graph.labels[edge.label],
                      graph_key(&graph, edge.target, digits[1]),
                      graph_vertex_label(&graph, edge.target)};

        rows_add_texts(rows, row, (bool[lengthof(row)]){false});
    }
    backend_work_end(work);
    PG_RETURN_VOID();
}

/* Makes a copy of the first argument, going by the others. */
typedef Graph (*Copier)(Work *work, const Graph *graph, FunctionCallInfo fcinfo);

static Datum copy_argument(FunctionCallInfo fcinfo, Copier copier)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));
    Graph copy = copier(work, &graph, fcinfo);
    Datum result = graph_datum(work, &copy);

    backend_work_end(work);
    return result;
}

static Graph copy_undirected(Work *work, const Graph *graph, FunctionCallInfo fcinfo)
{
    Graph copy = *graph;

    copy.directed = false;
    return copy;
}

SQL_FUNCTION(ggpm_graph_undirected)
{
    return copy_argument(fcinfo, copy_undirected);
}

static Graph copy_simple(Work *work, const Graph *graph, FunctionCallInfo fcinfo)
{
    return graph_simple(work, graph);
}

SQL_FUNCTION(ggpm_graph_simple)
{
    return copy_argument(fcinfo, copy_simple);
}

static Text mapped_label(Work *work, Jsonb *map, const char *argument_name, Text label)
{
    JsonbValue value;

    work_poll(work, 32 + label.length);
    if (!getKeyJsonValueFromContainer(&map->root, label.bytes, (int)label.length, &value))
        return label;
    if (value.type == jbvString)
        return (Text){value.val.string.val, (size_t)value.val.string.len};
    if (value.type != jbvNumeric)
        work_fail(work, FAIL_ARGUMENT, "%s must map the label \"%.*s\" to a string or a number",
                  argument_name, TEXT_SHOWN(label));
    return text_of(
        DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(value.val.numeric))));
}

static const Text *mapped_labels(Work *work, const Graph *graph, NullableDatum argument,
                                 const char *argument_name)
{
    if (argument.isnull)
        return graph->labels;

    Jsonb *map = DatumGetJsonbP(argument.value);
    Text *labels = NEW(work, Text, graph->label_count);

    if (!JB_ROOT_IS_OBJECT(map))
        work_fail_hint(work, FAIL_ARGUMENT, "For example: {\"Cl\": \"halogen\"}.",
                       "%s must be a JSON object that maps old labels to new ones", argument_name);
    for (uint32_t l = 0; l < graph->label_count; l++)
        labels[l] = mapped_label(work, map, argument_name, graph->labels[l]);
    return labels;
}

static Graph copy_relabelled(Work *work, const Graph *graph, FunctionCallInfo fcinfo)
{
    const Text *vertex_labels = mapped_labels(work, graph, fcinfo->args[1], "vertices");

    return graph_relabel(work, graph, vertex_labels,
                         mapped_labels(work, graph, fcinfo->args[2], "edges"));
}

SQL_FUNCTION(ggpm_graph_relabel)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    return copy_argument(fcinfo, copy_relabelled);
}

static Graph copy_without(Work *work, const Graph *graph, FunctionCallInfo fcinfo)
{
    ArrayIterator unwanted = array_create_iterator(PG_GETARG_ARRAYTYPE_P(1), 0, NULL);
    bool *dropped = NEW_ZERO(work, bool, graph->label_count);
    Dictionary labels = {0};
    Datum element;
    bool is_null;

    for (uint32_t l = 0; l < graph->label_count; l++)
        dictionary_add(work, &labels, graph->labels[l]);
    while (array_iterate(unwanted, &element, &is_null)) {
        uint32_t label = is_null ? NONE : dictionary_find(&labels, datum_text(element));

        if (label != NONE)
            dropped[label] = true;
        work_poll(work, 32);
    }
    return graph_without(work, graph, dropped);
}

SQL_FUNCTION(ggpm_graph_without)
{
    return copy_argument(fcinfo, copy_without);
}

static Graph copy_rewired(Work *work, const Graph *graph, FunctionCallInfo fcinfo)
{
    return graph_rewire(work, graph, (uint64_t)PG_GETARG_INT64(1));
}

SQL_FUNCTION(ggpm_graph_rewire)
{
    return copy_argument(fcinfo, copy_rewired);
}
