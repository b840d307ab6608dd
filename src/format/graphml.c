/*
 * GraphML, as NetworkX, Gephi and yEd write it. Each top-level <graph> is a record, and graphs
 * nested in its nodes are part of it. An edge may precede its nodes, so edges wait for the graph's
 * end.
 *
 * A label is the <data> of the chosen attribute; else, if that is "label", the text that yEd draws;
 * else the attribute's default.
 */
#include "format/readers.h"
#include "format/xml.h"
#include "graph/builder.h"

#define MAX_LISTED_BYTES 120

/* What an open element means to us. The first three are what attributes belong to. */
typedef enum Role {
    ROLE_NODE,
    ROLE_EDGE,
    ROLE_GRAPH,
    ROLE_ROOT,
    ROLE_KEY,
    ROLE_DEFAULT,
    ROLE_VALUE,   /* the <data> of a chosen attribute */
    ROLE_DRAWING, /* other <data> and what is in it, where yEd's label may be */
    ROLE_DRAWN,   /* that label */
    ROLE_OTHER,
} Role;

#define DOMAINS (ROLE_GRAPH + 1)

static const char *const domain_names[DOMAINS] = {"node", "edge", "graph"};

/* The attribute that labels nodes or edges, or names graphs. */
typedef struct Attribute {
    const Text *name; /* or NULL */
    Dictionary keys;  /* the ids of its keys: NetworkX declares one for each type of value */
    Text fallback;
    bool in_key; /* the open <key> declares it */
    bool is_needed;
    bool is_found;
    TextBuffer others; /* the names of the other attributes, for a message */
} Attribute;

typedef struct Element {
    Role role;
    size_t owner; /* the depth of the nearest node, edge or graph, which may be this one */
    size_t line;
    Text id; /* of an edge, the source */
    Text target;
    Text label;
    bool has_id;
    bool has_value;
    bool directed;
} Element;

typedef struct WaitingEdge {
    Text source;
    Text target;
    Text label;
    size_t line;
} WaitingEdge;

typedef struct Graphml {
    Work *work;    /* for what lasts as long as the file */
    WorkMark mark; /* in the builder's work, before any graph */
    Lines lines;
    const GraphmlOptions *options;
    const RecordSink *sink;
    Attribute attributes[DOMAINS];
    Dictionary declared; /* the ids of all keys */
    Element *open;       /* by depth */
    TextBuffer text;
    GraphBuilder builder;
    VECTOR(WaitingEdge) edges;
    bool directed;
    int64_t count;
} Graphml;

static bool is_named(const XmlEvent *event, const char *name)
{
    return text_is(event->text, name);
}

static Text attribute_or(const XmlEvent *event, const char *name, Text otherwise)
{
    xml_attribute(event, name, &otherwise);
    return otherwise;
}

/* A copy in the caller's encoding that lasts until the graph ends. */
static Text keep(Graphml *file, Text text)
{
    Work *work = file->builder.work;

    return text_copy(work, file->options->recode ? file->options->recode(work, text) : text);
}

static Text needed_attribute(Graphml *file, const XmlEvent *event, const char *name)
{
    Text value;

    if (!xml_attribute(event, name, &value))
        lines_fail(&file->lines, "<%.*s> has no attribute \"%s\"", TEXT_SHOWN(event->text), name);
    return keep(file, value);
}

static bool is_default_choice(const Attribute *attribute)
{
    return attribute->name && text_equal(*attribute->name, TEXT("label"));
}

static void declare_key(Graphml *file, const XmlEvent *event)
{
    Text id = attribute_or(event, "id", TEXT(""));
    Text name = attribute_or(event, "attr.name", id);
    Text domain = attribute_or(event, "for", TEXT("all"));
    Text ignored;

    dictionary_add(file->work, &file->declared, id);
    for (int d = 0; d < DOMAINS; d++) {
        Attribute *attribute = &file->attributes[d];

        attribute->in_key = false;
        if (!attribute->name || !(text_is(domain, "all") || text_is(domain, domain_names[d])))
            continue;
        /* Gephi calls the label of edges "Edge Label". */
        if (text_equal(name, *attribute->name) || text_equal(id, *attribute->name) ||
            (is_default_choice(attribute) &&
             (text_is(name, "label") || text_is(name, "edge label")))) {
            attribute->in_key = attribute->is_found = true;
            dictionary_add(file->work, &attribute->keys, id);
        } else if (!xml_attribute(event, "yfiles.type", &ignored) &&
                   attribute->others.count + name.length < MAX_LISTED_BYTES) {
            buffer_printf(file->work, &attribute->others, "%s\"%.*s\"",
                          attribute->others.count ? ", " : "", (int)name.length, name.bytes);
        }
    }
}

/* Gephi also uses keys that it does not declare, and then the key is the name. */
static Role data_role(Graphml *file, const XmlEvent *event, Attribute *attribute)
{
    Text key = attribute_or(event, "key", TEXT(""));

    if (dictionary_find(&attribute->keys, key) != NONE ||
        (attribute->name && text_equal(key, *attribute->name) &&
         dictionary_find(&file->declared, key) == NONE)) {
        attribute->is_found = true;
        return ROLE_VALUE;
    }
    return is_default_choice(attribute) ? ROLE_DRAWING : ROLE_OTHER;
}

static bool read_direction(Graphml *file, const XmlEvent *event, const char *name, bool otherwise)
{
    Text value;

    if (!xml_attribute(event, name, &value))
        return otherwise;
    if (text_is(value, "directed") || text_is(value, "true") || text_is(value, "1"))
        return true;
    if (!text_is(value, "undirected") && !text_is(value, "false") && !text_is(value, "0"))
        lines_fail(&file->lines, "\"%.*s\" is not a value of \"%s\"", TEXT_SHOWN(value), name);
    return false;
}

static Role start_graph(Graphml *file, const XmlEvent *event, Element *graph)
{
    graph->directed = read_direction(file, event, "edgedefault", graph->directed);
    graph->has_id = xml_attribute(event, "id", &graph->id);
    if (graph->has_id)
        graph->id = keep(file, graph->id);
    return ROLE_GRAPH;
}

static Role start_edge(Graphml *file, const XmlEvent *event, Element *edge)
{
    edge->id = needed_attribute(file, event, "source");
    edge->target = needed_attribute(file, event, "target");
    edge->directed = read_direction(file, event, "directed", edge->directed);
    return ROLE_EDGE;
}

/* An element within a node, an edge or a graph. */
static Role start_part(Graphml *file, const XmlEvent *event, Role parent, Element *element)
{
    bool is_node = is_named(event, "node");

    if (is_named(event, "data"))
        return data_role(file, event, &file->attributes[parent]);
    if (is_named(event, "hyperedge") || is_named(event, "locator"))
        lines_fail(&file->lines, "<%.*s> is not supported", TEXT_SHOWN(event->text));
    if (!is_node && !is_named(event, "edge") && !is_named(event, "graph"))
        return ROLE_OTHER;
    if (is_named(event, "graph") == (parent == ROLE_GRAPH))
        lines_fail(&file->lines, "<%.*s> cannot stand in <%s>", TEXT_SHOWN(event->text),
                   domain_names[parent]);
    if (parent != ROLE_GRAPH)
        return start_graph(file, event, element);
    if (!is_node)
        return start_edge(file, event, element);
    element->id = needed_attribute(file, event, "id");
    return ROLE_NODE;
}

static Role start_in_root(Graphml *file, const XmlEvent *event, Element *element)
{
    if (is_named(event, "graph"))
        return start_graph(file, event, element);
    if (is_named(event, "node") || is_named(event, "edge"))
        lines_fail(&file->lines, "<%.*s> must stand in a <graph>", TEXT_SHOWN(event->text));
    if (!is_named(event, "key"))
        return ROLE_OTHER;
    if (file->count)
        lines_fail(&file->lines, "<key> must come before the graphs");
    declare_key(file, event);
    return ROLE_KEY;
}

static Role start_element(Graphml *file, const XmlEvent *event, Role parent, Element *element)
{
    if (event->depth == 1 && !is_named(event, "graphml"))
        lines_fail(&file->lines, "expected <graphml>, found <%.*s>", TEXT_SHOWN(event->text));
    if (event->depth == 1)
        return ROLE_ROOT;
    if (parent < DOMAINS)
        return start_part(file, event, parent, element);
    if (parent == ROLE_ROOT)
        return start_in_root(file, event, element);
    if (parent == ROLE_KEY && is_named(event, "default"))
        return ROLE_DEFAULT;
    if (parent == ROLE_DRAWING)
        return is_named(event, "nodelabel") || is_named(event, "edgelabel") ? ROLE_DRAWN : parent;
    return ROLE_OTHER;
}

static Text label_of(Graphml *file, const Element *element)
{
    Attribute *attribute = &file->attributes[element->role];

    attribute->is_needed = true;
    return element->has_value || element->label.length ? element->label : attribute->fallback;
}

static uint32_t find_end(Graphml *file, Text id)
{
    uint32_t vertex = builder_find_vertex(&file->builder, id);

    if (vertex == NONE)
        lines_fail(&file->lines, "node \"%.*s\" is not in the graph", TEXT_SHOWN(id));
    return vertex;
}

static void end_edge(Graphml *file, const Element *edge)
{
    if (file->edges.count && edge->directed != file->directed)
        lines_fail(&file->lines, "the graph has both directed and undirected edges");
    file->directed = edge->directed;
    VECTOR_PUSH(file->work, file->edges,
                (WaitingEdge){edge->id, edge->target, label_of(file, edge), edge->line});
}

static void end_record(Graphml *file, const Element *graph)
{
    for (size_t e = 0; e < file->edges.count; e++) {
        const WaitingEdge *edge = &file->edges.items[e];

        file->lines.number = edge->line;
        uint32_t source = find_end(file, edge->source);

        builder_add_edge(&file->builder, source, find_end(file, edge->target), edge->label);
    }
    Record record = {
        .id = ++file->count,
        .graph = builder_graph(&file->builder, file->directed),
        .name = graph->has_value ? &graph->label
                : graph->has_id  ? &graph->id
                                 : NULL,
    };

    file->sink->take(file->sink->context, &record);
    file->edges.count = 0;
    builder_clear(&file->builder);
    work_release(file->builder.work, file->mark);
}

static void end_default(Graphml *file, Text text)
{
    for (int d = 0; d < DOMAINS; d++) {
        if (file->attributes[d].in_key)
            file->attributes[d].fallback = text_copy(file->work, keep(file, text));
    }
}

static bool holds_text(Role role)
{
    return role == ROLE_DEFAULT || role == ROLE_VALUE || role == ROLE_DRAWN;
}

static void end_element(Graphml *file, const Element *element, size_t depth)
{
    Element *owner = &file->open[element->owner];
    Text text = holds_text(element->role) ? trim(buffer_text(&file->text)) : TEXT("");

    file->lines.number = element->line;
    if (element->role == ROLE_NODE) {
        builder_add_vertex(&file->builder, element->id, label_of(file, element));
    } else if (element->role == ROLE_EDGE) {
        end_edge(file, element);
    } else if (element->role == ROLE_GRAPH && depth == 2) {
        end_record(file, element);
    } else if (element->role == ROLE_DEFAULT) {
        end_default(file, text);
    } else if (element->role == ROLE_VALUE) {
        owner->label = keep(file, text);
        owner->has_value = true;
    } else if (element->role == ROLE_DRAWN && !owner->has_value && !owner->label.length) {
        owner->label = keep(file, text);
        file->attributes[owner->role].is_found = true;
    }
}

static void handle_event(void *context, const XmlEvent *event)
{
    Graphml *file = context;
    Element *element = &file->open[event->depth];

    if (event->kind == XML_EVENT_START) {
        const Element *parent = element - 1;

        *element = (Element){.line = file->lines.number, .directed = parent->directed};
        element->role = start_element(file, event, parent->role, element);
        element->owner = element->role < DOMAINS ? event->depth : parent->owner;
        if (holds_text(element->role))
            file->text.count = 0;
    } else if (event->kind == XML_EVENT_END) {
        end_element(file, element, event->depth);
    } else if (holds_text(element->role)) {
        if (file->text.count > MAX_LINE_BYTES)
            work_fail(file->work, FAIL_LIMIT, "a label can have at most %d bytes", MAX_LABEL_BYTES);
        buffer_add(file->work, &file->text, event->text);
    }
}

static void parse_file(Work *work, void *argument)
{
    Graphml *file = argument;

    (void)work;
    xml_parse(&file->lines, handle_event, file);
}

/* Labels that are all empty are more often a wrong name than what the user wants. */
static void check_found(Graphml *file, Role domain, const char *argument)
{
    const Attribute *attribute = &file->attributes[domain];
    TextBuffer message = {0};
    Text others = attribute->others.count ? buffer_text(&attribute->others) : TEXT("none");

    if (!attribute->name || !attribute->is_needed || attribute->is_found)
        return;
    buffer_printf(file->work, &message, "%s is \"%.*s\", but the attributes of %ss are: %.*s",
                  argument, TEXT_SHOWN(*attribute->name), domain_names[domain], (int)others.length,
                  others.bytes);
    if (!is_default_choice(attribute))
        work_fail(file->work, FAIL_ARGUMENT, "%s", message.items);
    if (attribute->others.count && file->sink->notice)
        file->sink->notice(file->sink->context, message.items);
}

void read_graphml(Work *work, Text content, const GraphmlOptions *options, const RecordSink *sink)
{
    Work *inner = work_begin_inner(work);
    Graphml file = {
        .work = inner,
        .lines = {.work = inner, .format = "GraphML", .rest = content},
        .options = options,
        .sink = sink,
        .attributes = {{.name = options->vertex_label, .fallback = TEXT("")},
                       {.name = options->edge_label, .fallback = TEXT("")},
                       {.name = &TEXT("name"), .fallback = TEXT("")}},
        .open = NEW_ZERO(inner, Element, MAX_XML_DEPTH + 1),
        .builder = {.work = work_begin_inner(inner)},
    };

    file.mark = work_mark(file.builder.work);
    lines_run(&file.lines, parse_file, &file);
    check_found(&file, ROLE_NODE, "vertex_label");
    check_found(&file, ROLE_EDGE, "edge_label");
    work_end(inner);
}
