/*
 * Graphs to and from jsonb, in NetworkX's node-link form.
 *
 * Old releases of NetworkX look for the edges under "links" and new ones under "edges", so both are
 * written and either is read. Values are built in the work's memory, where they count against the
 * budget, and so with their members already in jsonb's order: by length, then by bytes.
 */
#include "pg/bridge.h"

#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/memutils.h"
#include "utils/numeric.h"

#include "format/lines.h"
#include "graph/builder.h"

#define MOST_ID_DIGITS 15 /* what every reader of JSON keeps exactly */
#define NODE_BYTES 24     /* the least that a node and a link take in jsonb */
#define LINK_BYTES 48

/* Whether two edges have the same ends, and the same direction if they have any. */
static bool has_parallel_edges(Work *work, const Graph *graph)
{
    Incidence incidence = incidence_of(work, graph->vertex_count, graph->edges, graph->edge_count);
    uint32_t *reached_from = NEW_ZERO(work, uint32_t, graph->vertex_count);

    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        for (uint32_t i = incidence.start[v]; i < incidence.start[v + 1]; i++) {
            Edge edge = graph->edges[incidence.edges[i]];

            work_poll(work, 2);
            if (graph->directed && edge.source != v)
                continue;
            if (reached_from[edge_other_end(edge, v)] == v + 1)
                return true;
            reached_from[edge_other_end(edge, v)] = v + 1;
        }
    }
    return false;
}

static JsonbValue string_value(Text string)
{
    return (JsonbValue){.type = jbvString,
                        .val.string = {(int)string.length, (char *)string.bytes}};
}

static JsonbValue boolean_value(bool value)
{
    return (JsonbValue){.type = jbvBool, .val.boolean = value};
}

static JsonbValue array_value(Work *work, uint32_t count)
{
    return (JsonbValue){.type = jbvArray, .val.array = {(int)count, NEW(work, JsonbValue, count)}};
}

static JsonbValue object_value(Work *work, int count, const char *const *names,
                               const JsonbValue *values)
{
    JsonbPair *pairs = NEW(work, JsonbPair, count);

    for (int i = 0; i < count; i++)
        pairs[i] = (JsonbPair){string_value(text_of(names[i])), values[i], i};
    work_poll(work, 64);
    return (JsonbValue){.type = jbvObject, .val.object = {count, pairs}};
}

/* A number if that reads back as the same key, and else a string. */
static JsonbValue id_value(Work *work, Text key)
{
    int64_t number;
    char printed[MAXINT8LEN + 1];

    if (key.length <= MOST_ID_DIGITS && parse_integer(key, &number) &&
        text_equal(key, (Text){printed, pg_lltoa(number, printed)}))
        return (JsonbValue){.type = jbvNumeric, .val.numeric = int64_to_numeric(number)};
    return string_value(text_copy(work, key));
}

static JsonbValue node_link_value(Work *work, const Graph *graph)
{
    static const char *const node_names[] = {"id", "label"};
    static const char *const link_names[] = {"label", "source", "target"};
    static const char *const names[] = {"edges", "graph",    "links",
                                        "nodes", "directed", "multigraph"};
    JsonbValue nodes = array_value(work, graph->vertex_count);
    JsonbValue links = array_value(work, graph->edge_count);
    JsonbValue *node = nodes.val.array.elems;
    char digits[KEY_DIGITS];

    for (uint32_t v = 0; v < graph->vertex_count; v++)
        node[v] = object_value(work, 2, node_names,
                               (JsonbValue[]){id_value(work, graph_key(graph, v, digits)),
                                              string_value(graph_vertex_label(graph, v))});
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];

        links.val.array.elems[e] =
            object_value(work, 3, link_names,
                         (JsonbValue[]){string_value(graph->labels[edge.label]),
                                        node[edge.source].val.object.pairs[0].value,
                                        node[edge.target].val.object.pairs[0].value});
    }
    return object_value(work, 6, names,
                        (JsonbValue[]){links, object_value(work, 0, NULL, NULL), links, nodes,
                                       boolean_value(graph->directed),
                                       boolean_value(has_parallel_edges(work, graph))});
}

SQL_FUNCTION(ggpm_graph_to_jsonb)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Graph graph = datum_graph(work, PG_GETARG_DATUM(0));

    if ((uint64)graph.vertex_count * NODE_BYTES + (uint64)graph.edge_count * 2 * LINK_BYTES >
        JENTRY_OFFLENMASK)
        work_fail(work, FAIL_LIMIT,
                  "a graph of %u vertices and %u edges is past jsonb's limit of 256 MB",
                  graph.vertex_count, graph.edge_count);

    JsonbValue value = node_link_value(work, &graph);
    Jsonb *result = JsonbValueToJsonb(&value);

    backend_work_end(work);
    PG_RETURN_JSONB_P(result);
}

typedef struct NodeLinkReader {
    GraphBuilder builder;
    Text vertex_label; /* the names of the members that hold labels */
    Text edge_label;
    const char *array; /* where the reader is, for messages; NULL at the top */
    uint32_t index;
} NodeLinkReader;

typedef void (*ItemReader)(NodeLinkReader *reader, JsonbContainer *item);

static _Noreturn void refuse(const NodeLinkReader *reader, const char *cause)
{
    work_fail(reader->builder.work, FAIL_DATA, "invalid node-link JSON%s: %s",
              reader->array ? psprintf(" at %s[%u]", reader->array, reader->index) : "", cause);
}

/* A member that is missing is null. */
static JsonbValue member(JsonbContainer *object, Text name)
{
    JsonbValue value = {.type = jbvNull};

    getKeyJsonValueFromContainer(object, name.bytes, (int)name.length, &value);
    return value;
}

static bool flag_member(const NodeLinkReader *reader, JsonbContainer *object, const char *name,
                        bool if_missing)
{
    JsonbValue value = member(object, text_of(name));

    if (value.type != jbvNull && value.type != jbvBool)
        refuse(reader, psprintf("\"%s\" must be true or false", name));
    return value.type == jbvBool ? value.val.boolean : if_missing;
}

/* A string's content, nothing for null, and the JSON of anything else. */
static Text value_text(JsonbValue value)
{
    if (value.type == jbvNull)
        return TEXT("");
    if (value.type == jbvString)
        return (Text){value.val.string.val, value.val.string.len};
    return text_of(JsonbToCString(NULL, &JsonbValueToJsonb(&value)->root, 0));
}

static Text key_member(const NodeLinkReader *reader, JsonbContainer *item, const char *name)
{
    JsonbValue value = member(item, text_of(name));

    if (value.type == jbvNull)
        refuse(reader, psprintf("\"%s\" is missing", name));
    return value_text(value);
}

static void read_node(NodeLinkReader *reader, JsonbContainer *node)
{
    Text key = key_member(reader, node, "id");

    if (builder_find_vertex(&reader->builder, key) != NONE)
        refuse(reader, psprintf("another node has the id \"%.*s\"", TEXT_SHOWN(key)));
    builder_add_vertex(&reader->builder, key, value_text(member(node, reader->vertex_label)));
}

static uint32_t link_end(const NodeLinkReader *reader, JsonbContainer *link, const char *name)
{
    Text key = key_member(reader, link, name);
    uint32_t vertex = builder_find_vertex(&reader->builder, key);

    if (vertex == NONE)
        refuse(reader, psprintf("the %s \"%.*s\" is not the id of a node", name, TEXT_SHOWN(key)));
    return vertex;
}

static void read_link(NodeLinkReader *reader, JsonbContainer *link)
{
    uint32_t source = link_end(reader, link, "source");
    uint32_t target = link_end(reader, link, "target");

    builder_add_edge(&reader->builder, source, target,
                     value_text(member(link, reader->edge_label)));
}

static void read_array(NodeLinkReader *reader, JsonbContainer *root, const char *name,
                       ItemReader read_item)
{
    JsonbValue array = member(root, text_of(name));

    if (array.type != jbvBinary || !JsonContainerIsArray(array.val.binary.data))
        refuse(reader, psprintf("\"%s\" must be an array", name));

    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ggpm JSON item", ALLOCSET_SMALL_SIZES);
    MemoryContext outer = MemoryContextSwitchTo(scratch);

    reader->array = name;
    for (reader->index = 0; reader->index < JsonContainerSize(array.val.binary.data);
         reader->index++) {
        const JsonbValue *item =
            getIthJsonbValueFromContainer(array.val.binary.data, reader->index);

        if (item->type != jbvBinary || !JsonContainerIsObject(item->val.binary.data))
            refuse(reader, "expected an object");
        read_item(reader, item->val.binary.data);
        work_poll(reader->builder.work, 256 + item->val.binary.len);
        MemoryContextReset(scratch);
    }
    reader->array = NULL;
    MemoryContextSwitchTo(outer);
    MemoryContextDelete(scratch);
}

/* Bytes settle it for what we wrote, and far sooner than PostgreSQL's comparison. */
static bool same_json(JsonbValue a, JsonbValue b)
{
    if (a.type == jbvBinary && b.type == jbvBinary && a.val.binary.len == b.val.binary.len &&
        memcmp(a.val.binary.data, b.val.binary.data, a.val.binary.len) == 0)
        return true;
    return compareJsonbContainers(&JsonbValueToJsonb(&a)->root, &JsonbValueToJsonb(&b)->root) == 0;
}

/* The member that holds the edges. Where both do, editing just one must not go unnoticed. */
static const char *edges_name(const NodeLinkReader *reader, JsonbContainer *root)
{
    JsonbValue links = member(root, TEXT("links"));
    JsonbValue edges = member(root, TEXT("edges"));

    if (links.type == jbvNull && edges.type == jbvNull)
        refuse(reader, "there is neither \"edges\" nor \"links\"");
    if (links.type != jbvNull && edges.type != jbvNull && !same_json(links, edges))
        refuse(reader, "\"edges\" and \"links\" differ");
    return edges.type == jbvNull ? "links" : "edges";
}

/* The cast passes only the first argument. */
SQL_FUNCTION(ggpm_graph_from_jsonb)
{
    JsonbContainer *root = &PG_GETARG_JSONB_P(0)->root;
    Work *work = backend_work_begin(CurrentMemoryContext);
    NodeLinkReader reader = {
        .builder = {.work = work},
        .vertex_label = PG_NARGS() > 1 ? datum_text(PG_GETARG_DATUM(1)) : TEXT("label"),
        .edge_label = PG_NARGS() > 2 ? datum_text(PG_GETARG_DATUM(2)) : TEXT("label"),
    };

    if (!JsonContainerIsObject(root))
        refuse(&reader, "expected an object with \"nodes\" and \"edges\"");
    read_array(&reader, root, "nodes", read_node);
    read_array(&reader, root, edges_name(&reader, root), read_link);

    Graph graph = builder_graph(&reader.builder, flag_member(&reader, root, "directed", false));

    if (!flag_member(&reader, root, "multigraph", true) && has_parallel_edges(work, &graph))
        refuse(&reader, "\"multigraph\" is false, but two edges have the same ends");
    Datum result = graph_datum(work, &graph);

    backend_work_end(work);
    return result;
}
