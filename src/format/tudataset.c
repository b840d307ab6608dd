/*
 * A TUDataset is several files with one item a line. Vertices are numbered from 1 across all
 * graphs, and those numbers become their keys. The files are read into arrays, and vertices and
 * edges are then sorted by graph, so they may come in any order.
 */
#include "base/sort.h"
#include "format/lines.h"
#include "format/mirror.h"
#include "format/readers.h"
#include "graph/builder.h"

typedef struct Tudataset {
    Work *work;
    const TudatasetFiles *files;
    Lines lines;
    Indexes graphs; /* of each vertex */
    uint32_t last_graph;
    VECTOR(Edge) edges;
    Dictionary labels; /* the first is the empty one */
    uint32_t *vertex_labels;
    int64_t *classes; /* or NULL */
} Tudataset;

static void open_file(Tudataset *data, const char *name, const Text *content)
{
    data->lines = (Lines){.work = data->work, .format = name, .rest = *content};
}

static bool is_separator(char byte)
{
    return byte == ',' || byte == ';';
}

/* The next line that has content, without the separators that spreadsheets leave at its end. */
static bool next_item(Tudataset *data, Text *item)
{
    do {
        if (!lines_next(&data->lines, item))
            return false;
        *item = trim(*item);
        while (item->length && is_separator(item->bytes[item->length - 1]))
            *item = trim_end((Text){item->bytes, item->length - 1});
    } while (is_blank_or_comment(*item));
    return true;
}

static Text unquoted(Text text)
{
    bool quoted = text.length >= 2 && text.bytes[0] == '"' && text.bytes[text.length - 1] == '"';

    return quoted ? (Text){text.bytes + 1, text.length - 2} : text;
}

/* NumPy and pandas also write a whole number as 1.0 or 1.0e+00. */
static bool parse_whole(Text text, int64_t *number)
{
    double real;

    if (parse_integer(unquoted(text), number))
        return true;
    if (!parse_real(unquoted(text), &real) || !(real > -1e15 && real < 1e15))
        return false;
    *number = (int64_t)real;
    return (double)*number == real;
}

static uint32_t parse_id(const Tudataset *data, Text text, const char *what, size_t highest)
{
    int64_t id;

    if (!parse_whole(text, &id) || id < 1 || (uint64_t)id > highest)
        lines_fail(&data->lines, "expected a %s number from 1 to %zu, found \"%.*s\"", what,
                   highest, TEXT_SHOWN(text));
    return (uint32_t)id;
}

static void read_indicator(Tudataset *data)
{
    Text item;

    open_file(data, "graph_indicator", data->files->graph_indicator);
    while (next_item(data, &item)) {
        uint32_t graph = parse_id(data, item, "graph", INT32_MAX);

        VECTOR_PUSH(data->work, data->graphs, graph);
        data->last_graph = GREATEST(data->last_graph, graph);
    }
}

static Edge parse_edge(const Tudataset *data, Text item)
{
    Text first = {item.bytes, 0};

    while (first.length < item.length && !is_separator(item.bytes[first.length]) &&
           !is_blank(item.bytes[first.length]))
        first.length++;
    Text rest = trim_start(text_from(item, first.length));
    Text second = trim_start(text_from(rest, rest.length && is_separator(rest.bytes[0])));
    uint32_t source = parse_id(data, first, "vertex", data->graphs.count) - 1;
    uint32_t target = parse_id(data, second, "vertex", data->graphs.count) - 1;

    if (data->graphs.items[source] != data->graphs.items[target])
        lines_fail(&data->lines, "the edge joins graphs %u and %u", data->graphs.items[source],
                   data->graphs.items[target]);
    return (Edge){source, target, 0};
}

static void read_edges(Tudataset *data)
{
    Text item;

    open_file(data, "edges", data->files->edges);
    while (next_item(data, &item))
        VECTOR_PUSH(data->work, data->edges, parse_edge(data, item));
}

/* The next item of a file that must have one for each of `count` things. False after the last. */
static bool next_label(Tudataset *data, size_t index, size_t count, const char *things, Text *item)
{
    bool found = next_item(data, item);

    if (found && index == count)
        lines_fail(&data->lines, "there are more labels than %s (%zu)", things, count);
    if (!found && index < count)
        lines_fail(&data->lines, "there are only %zu labels for %zu %s", index, count, things);
    if (found && item->length > MAX_LABEL_BYTES)
        work_fail(data->work, FAIL_LIMIT, "a label can have at most %d bytes", MAX_LABEL_BYTES);
    return found;
}

static void read_labels(Tudataset *data)
{
    const TudatasetFiles *files = data->files;
    Text item;

    dictionary_add(data->work, &data->labels, TEXT(""));
    data->vertex_labels = NEW_ZERO(data->work, uint32_t, data->graphs.count);
    if (files->node_labels) {
        open_file(data, "node_labels", files->node_labels);
        for (size_t v = 0; next_label(data, v, data->graphs.count, "vertices", &item); v++)
            data->vertex_labels[v] = dictionary_add(data->work, &data->labels, unquoted(item));
    }
    if (files->edge_labels) {
        open_file(data, "edge_labels", files->edge_labels);
        for (size_t e = 0; next_label(data, e, data->edges.count, "edges", &item); e++)
            data->edges.items[e].label = dictionary_add(data->work, &data->labels, unquoted(item));
    }
}

static void read_classes(Tudataset *data)
{
    VECTOR(int64_t) classes = {0};
    int64_t class;
    Text item;

    open_file(data, "graph_labels", data->files->graph_labels);
    while (next_label(data, classes.count, data->last_graph, "graphs", &item)) {
        if (!parse_whole(item, &class))
            lines_fail(&data->lines, "a class must be an integer, not \"%.*s\"", TEXT_SHOWN(item));
        VECTOR_PUSH(data->work, classes, class);
    }
    data->classes = classes.items;
}

static _Noreturn void fail_at_single(Tudataset *data, Edge single)
{
    Text item;

    open_file(data, "edges", data->files->edges);
    for (const Edge *edge = data->edges.items; next_item(data, &item); edge++) {
        if (memcmp(edge, &single, sizeof single) == 0)
            break;
    }
    lines_fail_hint(&data->lines, "If the edges have directions, pass directed => true.",
                    "the edge has no opposite with the same label, though other edges have");
}

static void read_files(Work *work, void *argument)
{
    Tudataset *data = argument;

    (void)work;
    read_indicator(data);
    read_edges(data);
    read_labels(data);
    if (data->files->graph_labels)
        read_classes(data);
}

/* Either all edges are listed both ways or none is. Anything between has no one meaning. */
static void merge_pairs(Tudataset *data, const RecordSink *sink)
{
    Pairing pairing = pairing_of(data->work, data->edges.items, data->edges.count);

    if (pairing.pairs && pairing.singles)
        fail_at_single(data, pairing.single);
    if (pairing.pairs)
        data->edges.count = drop_mirrored_edges(data->work, data->edges.items, data->edges.count);
    if (pairing.singles && sink->notice)
        sink->notice(sink->context, "the input lists each edge in one direction only, and is read "
                                    "as undirected unless directed is true");
}

/* Each vertex or edge below its graph, ascending, and then a word that belongs to no graph. */
static const uint64_t *order_by_graph(const Tudataset *data, bool of_edges)
{
    size_t count = of_edges ? data->edges.count : data->graphs.count;
    uint64_t *words = NEW(data->work, uint64_t, count + 1);
    bool ascending = true;

    for (size_t i = 0; i < count; i++, work_poll(data->work, 2)) {
        words[i] =
            (uint64_t)data->graphs.items[of_edges ? data->edges.items[i].source : i] << 32 | i;
        ascending &= i == 0 || words[i - 1] < words[i];
    }
    if (!ascending)
        sort_words(data->work, words, count);
    words[count] = 0;
    return words;
}

static void hand_over_graphs(const Tudataset *data, bool directed, const RecordSink *sink)
{
    const uint64_t *vertex = order_by_graph(data, false);
    const uint64_t *edge = order_by_graph(data, true);
    const Text *labels = data->labels.texts.items;
    uint32_t *places = NEW(data->work, uint32_t, data->graphs.count); /* within their graphs */
    GraphBuilder builder = {.work = data->work};
    WorkMark mark = work_mark(data->work);
    char digits[KEY_DIGITS];

    for (uint64_t id; (id = *vertex >> 32);) {
        for (; *vertex >> 32 == id; vertex++) {
            uint32_t v = (uint32_t)*vertex;

            places[v] = builder_add_vertex(&builder, graph_key(&(Graph){.first_key = 1}, v, digits),
                                           labels[data->vertex_labels[v]]);
        }
        for (; *edge >> 32 == id; edge++) {
            Edge ends = data->edges.items[(uint32_t)*edge];

            builder_add_edge(&builder, places[ends.source], places[ends.target],
                             labels[ends.label]);
        }
        sink->take(sink->context,
                   &(Record){.id = (int64_t)id,
                             .graph = builder_graph(&builder, directed),
                             .class = data->classes ? &data->classes[id - 1] : NULL});
        builder_clear(&builder);
        work_release(data->work, mark);
    }
}

void read_tudataset(Work *work, const TudatasetFiles *files, bool directed, const RecordSink *sink)
{
    Tudataset data = {.work = work_begin_inner(work), .files = files};

    data.lines.work = data.work;
    lines_run(&data.lines, read_files, &data);
    if (!directed)
        merge_pairs(&data, sink);
    hand_over_graphs(&data, directed, sink);
    work_end(data.work);
}
