/*
 * Reads and writes the text form of a graph, in linear time.
 *
 *   graph  = [path {"," path}]
 *   path   = vertex {edge vertex}
 *   vertex = "(" [name] [":" name] ")"
 *   edge   = ("-" | "<-") ["[" [":" name] "]"] ("-" | "->")
 *
 * The writer begins each path at the source of the first unwritten edge, and goes on by the first
 * unwritten edge at the path's end. Lone vertices come last. The reader numbers edges in the order
 * of the text, so the writer makes the same choices on what was read back.
 */
#include "format/graph_text.h"

#include "format/quoted.h"
#include "graph/builder.h"

/* A label may come at any mention, and a number for a key must avoid all the keys in the text. */
typedef struct ParsedVertex {
    uint32_t key; /* NONE if it has none */
    bool labelled;
    bool joined; /* has an edge */
    Text label;
} ParsedVertex;

typedef struct Parser {
    Scanner in;
    GraphBuilder builder; /* gets the edges at once, and the vertices at the end */
    VECTOR(ParsedVertex) vertices;
    Dictionary keys;
    Indexes key_vertices;
    bool directed;
} Parser;

typedef struct ParsedEdge {
    Text label;
    bool backward;
} ParsedEdge;

static uint32_t new_vertex(Parser *parser, uint32_t key)
{
    check_vertex_count(parser->in.work, parser->vertices.count + 1);
    VECTOR_PUSH(parser->in.work, parser->vertices, (ParsedVertex){.key = key, .label = TEXT("")});
    return (uint32_t)parser->vertices.count - 1;
}

static uint32_t vertex_with_key(Parser *parser, Text key)
{
    uint32_t number = dictionary_add(parser->in.work, &parser->keys, key);

    if (number == parser->key_vertices.count)
        VECTOR_PUSH(parser->in.work, parser->key_vertices, new_vertex(parser, number));
    return parser->key_vertices.items[number];
}

static uint32_t parse_vertex(Parser *parser)
{
    Scanner *in = &parser->in;
    Text key;

    scan_required_mark(in, "(");
    uint32_t index = scan_name(in, &key) ? vertex_with_key(parser, key) : new_vertex(parser, NONE);
    if (scan_mark(in, ":")) {
        ParsedVertex *vertex = &parser->vertices.items[index];
        size_t at = scan_space(in);
        Text label = scan_required_name(in, "a label");

        if (vertex->labelled && !text_equal(vertex->label, label))
            scan_fail(in, at, "vertex \"%.*s\" has two labels, \"%.*s\" and \"%.*s\"",
                      TEXT_SHOWN(key), TEXT_SHOWN(vertex->label), TEXT_SHOWN(label));
        vertex->labelled = true;
        vertex->label = label;
    }
    scan_required_mark(in, ")");
    return index;
}

/* False if no edge comes next. */
static bool parse_edge(Parser *parser, ParsedEdge *edge)
{
    Scanner *in = &parser->in;
    size_t at = scan_space(in);

    *edge = (ParsedEdge){TEXT(""), scan_mark(in, "<-")};
    if (!edge->backward && !scan_mark(in, "-"))
        return false;
    if (scan_mark(in, "[") && !scan_mark(in, "]")) {
        scan_required_mark(in, ":");
        edge->label = scan_required_name(in, "a label");
        scan_required_mark(in, "]");
    }
    scan_required_mark(in, "-");

    bool forward = scan_mark(in, ">");
    bool directed = forward || edge->backward;

    if (forward && edge->backward)
        scan_fail(in, at, "an edge cannot point both ways");
    if (parser->builder.edges.count && directed != parser->directed)
        scan_fail(in, at, "a graph cannot mix directed and undirected edges");
    parser->directed = directed;
    return true;
}

static void parse_path(Parser *parser)
{
    uint32_t left = parse_vertex(parser);
    ParsedEdge edge;

    while (parse_edge(parser, &edge)) {
        uint32_t right = parse_vertex(parser);

        builder_add_edge(&parser->builder, edge.backward ? right : left,
                         edge.backward ? left : right, edge.label);
        parser->vertices.items[left].joined = parser->vertices.items[right].joined = true;
        left = right;
    }
}

/* The place of each vertex if the keys are 0 to n - 1 or 1 to n in some order, or else NULL. */
static uint32_t *places_by_number(Parser *parser)
{
    Work *work = parser->in.work;
    const Graph counted = {.first_key = dictionary_find(&parser->keys, TEXT("0")) == NONE};
    uint32_t *places = NEW(work, uint32_t, parser->vertices.count);
    char digits[KEY_DIGITS];

    for (uint32_t place = 0; place < parser->vertices.count; place++) {
        uint32_t key = dictionary_find(&parser->keys, graph_key(&counted, place, digits));

        if (key == NONE)
            return NULL;
        places[parser->key_vertices.items[key]] = place;
        work_poll(work, 8);
    }
    return places;
}

/* Lone vertices are written in their order, which therefore has to stay. */
static bool keeps_lone_order(const Parser *parser, const uint32_t *places)
{
    for (uint32_t v = 0, last = 0; v < parser->vertices.count; v++) {
        if (parser->vertices.items[v].joined)
            continue;
        if (places[v] < last)
            return false;
        last = places[v];
    }
    return true;
}

/* Keys that count up take no space, and should not after a dump and restore either. */
static void sort_numbered_vertices(Parser *parser)
{
    Work *work = parser->in.work;
    WorkMark mark = work_mark(work);
    const uint32_t *places = places_by_number(parser);

    if (places && keeps_lone_order(parser, places)) {
        const ParsedVertex *vertices =
            work_copy(work, parser->vertices.items, parser->vertices.count, sizeof *vertices);

        for (size_t v = 0; v < parser->vertices.count; v++) {
            parser->vertices.items[places[v]] = vertices[v];
            work_poll(work, 2);
        }
        for (size_t e = 0; e < parser->builder.edges.count; e++) {
            Edge *edge = &parser->builder.edges.items[e];

            *edge = (Edge){places[edge->source], places[edge->target], edge->label};
            work_poll(work, 2);
        }
    }
    work_release(work, mark);
}

/* A vertex without a key gets the lowest number that is free. */
static void add_vertices(Parser *parser)
{
    const Graph counted = {0};
    uint32_t number = 0;
    char digits[KEY_DIGITS];

    for (size_t v = 0; v < parser->vertices.count; v++) {
        ParsedVertex vertex = parser->vertices.items[v];
        Text key;

        if (vertex.key != NONE)
            key = parser->keys.texts.items[vertex.key];
        else
            do {
                key = graph_key(&counted, number++, digits);
                work_poll(parser->in.work, 8);
            } while (dictionary_find(&parser->keys, key) != NONE);
        builder_add_vertex(&parser->builder, key, vertex.label);
    }
}

Graph graph_parse(Work *work, Text text)
{
    Parser parser = {.in = {.work = work, .type_name = "graph", .text = text},
                     .builder = {.work = work}};

    if (!scan_at_end(&parser.in)) {
        do
            parse_path(&parser);
        while (scan_mark(&parser.in, ","));
    }
    if (!scan_at_end(&parser.in))
        scan_expected(&parser.in, "an edge or \",\"");
    sort_numbered_vertices(&parser);
    add_vertices(&parser);
    VECTOR_FREE(work, parser.vertices);
    VECTOR_FREE(work, parser.key_vertices);
    dictionary_free(work, &parser.keys);
    return builder_graph(&parser.builder, parser.directed);
}

typedef struct Printer {
    Work *work;
    const Graph *graph;
    TextBuffer *out;
    Incidence incidence;
    uint32_t *next; /* for each vertex, the place in its list before which all is written */
    bool *vertex_written;
    bool *edge_written;
    bool begun;
} Printer;

static void print_vertex(Printer *printer, uint32_t vertex)
{
    Text label = graph_vertex_label(printer->graph, vertex);
    char digits[KEY_DIGITS];

    buffer_add_char(printer->work, printer->out, '(');
    buffer_add_name(printer->work, printer->out, graph_key(printer->graph, vertex, digits));
    if (label.length && !printer->vertex_written[vertex]) {
        buffer_add_char(printer->work, printer->out, ':');
        buffer_add_name(printer->work, printer->out, label);
    }
    buffer_add_char(printer->work, printer->out, ')');
    printer->vertex_written[vertex] = true;
}

static void print_edge(Printer *printer, Edge edge, uint32_t from)
{
    Text label = printer->graph->labels[edge.label];
    bool forward = printer->graph->directed && edge.source == from;
    bool backward = printer->graph->directed && !forward;

    buffer_add(printer->work, printer->out, backward ? TEXT("<-") : TEXT("-"));
    if (label.length) {
        buffer_add(printer->work, printer->out, TEXT("[:"));
        buffer_add_name(printer->work, printer->out, label);
        buffer_add_char(printer->work, printer->out, ']');
    }
    buffer_add(printer->work, printer->out, forward ? TEXT("->") : TEXT("-"));
}

/* The first unwritten edge at the vertex, or NONE. */
static uint32_t take_edge(Printer *printer, uint32_t vertex)
{
    while (printer->next[vertex] < printer->incidence.start[vertex + 1]) {
        uint32_t edge = printer->incidence.edges[printer->next[vertex]++];

        work_poll(printer->work, 2);
        if (!printer->edge_written[edge]) {
            printer->edge_written[edge] = true;
            return edge;
        }
    }
    return NONE;
}

static void print_path(Printer *printer, uint32_t vertex)
{
    if (printer->begun)
        buffer_add(printer->work, printer->out, TEXT(", "));
    printer->begun = true;
    print_vertex(printer, vertex);
    for (uint32_t e = take_edge(printer, vertex); e != NONE; e = take_edge(printer, vertex)) {
        print_edge(printer, printer->graph->edges[e], vertex);
        vertex = edge_other_end(printer->graph->edges[e], vertex);
        print_vertex(printer, vertex);
    }
}

void graph_print(Work *work, const Graph *graph, TextBuffer *out)
{
    WorkMark mark = work_mark(work);
    Incidence incidence = incidence_of(work, graph->vertex_count, graph->edges, graph->edge_count);
    Printer printer = {
        .work = work,
        .graph = graph,
        .out = out,
        .incidence = incidence,
        .next = work_copy(work, incidence.start, graph->vertex_count, sizeof(uint32_t)),
        .vertex_written = NEW_ZERO(work, bool, graph->vertex_count),
        .edge_written = NEW_ZERO(work, bool, graph->edge_count),
    };

    for (uint32_t e = 0; e < graph->edge_count; e++)
        if (!printer.edge_written[e])
            print_path(&printer, graph->edges[e].source);
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        if (!printer.vertex_written[v])
            print_path(&printer, v);
    work_release(work, mark);
}
