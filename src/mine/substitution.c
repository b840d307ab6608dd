/*
 * Each vertex is labelled with its roots, and the rest of its lineage hangs from it as a tree of
 * is-a edges. A pattern vertex that takes a chain of those has the label at the chain's end. The
 * tree follows the hierarchy's spanning tree, so a label has one chain even in a DAG.
 *
 * The paper has no edge taxonomies. Here an edge whose label can be specialized is cut in two
 * halves, and the vertex between them carries its lineage.
 *
 * Labels of vertices are the vertex nodes and then the edge nodes. Those of edges are the edge
 * nodes, then "is a", then "half".
 */
#include "mine/substitution.h"

typedef struct Substituter {
    Work *work;
    const Hierarchies *both;
    uint32_t *vertex_of; /* by node, within one lineage */
    Indexes labels;
    VECTOR(Edge) edges;
} Substituter;

static uint32_t is_a_label(const Hierarchies *both)
{
    return both->edges.node_count;
}

static uint32_t half_label(const Hierarchies *both)
{
    return both->edges.node_count + 1;
}

static uint32_t node_total(const Hierarchies *both)
{
    return both->vertices.node_count + both->edges.node_count;
}

/* The data's labels are the nodes, then the data labels of vertices, then those of edges. */
static uint32_t carrier_label(const Hierarchies *both, bool of_edge, uint32_t label)
{
    return node_total(both) + (of_edge ? both->vertices.nodes.data_count : 0) + label;
}

static void hang_lineage(Substituter *substituter, uint32_t vertex, bool of_edge, uint32_t label)
{
    const Hierarchies *both = substituter->both;
    const Hierarchy *hierarchy = of_edge ? &both->edges : &both->vertices;

    for (uint32_t at = hierarchy->nodes.start[label]; at < hierarchy->nodes.start[label + 1];
         at++) {
        uint32_t node = hierarchy->nodes.items[at];

        substituter->vertex_of[node] =
            is_root(hierarchy, node) ? vertex : (uint32_t)substituter->labels.count;
        if (is_root(hierarchy, node))
            continue;
        VECTOR_PUSH(substituter->work, substituter->labels,
                    node + (of_edge ? both->vertices.node_count : 0));
        VECTOR_PUSH(substituter->work, substituter->edges,
                    (Edge){substituter->vertex_of[node],
                           substituter->vertex_of[hierarchy->parents[node]], is_a_label(both)});
    }
    work_poll(substituter->work,
              1 + hierarchy->nodes.start[label + 1] - hierarchy->nodes.start[label]);
    if (substituter->edges.count > MAX_EDGES)
        work_fail(substituter->work, FAIL_LIMIT,
                  "method \"path_substitution\" gives a graph more than %d edges", MAX_EDGES);
}

static void substitute_edge(Substituter *substituter, Edge edge)
{
    const Hierarchies *both = substituter->both;
    const LabelView *families = &both->edges.families;
    uint32_t middle = (uint32_t)substituter->labels.count;

    if (families->start[edge.label] == families->start[edge.label + 1])
        return;
    uint32_t top = families->items[families->start[edge.label]];
    if (!has_children(&both->edges, top)) {
        VECTOR_PUSH(substituter->work, substituter->edges, (Edge){edge.source, edge.target, top});
        return;
    }
    VECTOR_PUSH(substituter->work, substituter->labels, carrier_label(both, true, edge.label));
    VECTOR_PUSH(substituter->work, substituter->edges,
                (Edge){edge.source, middle, half_label(both)});
    VECTOR_PUSH(substituter->work, substituter->edges,
                (Edge){middle, edge.target, half_label(both)});
    hang_lineage(substituter, middle, true, edge.label);
}

static DataGraph substitute_graph(Work *work, Substituter *substituter, const DataGraph *graph)
{
    substituter->labels.count = substituter->edges.count = 0;
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        VECTOR_PUSH(substituter->work, substituter->labels,
                    carrier_label(substituter->both, false, graph->vertex_labels[v]));
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        hang_lineage(substituter, v, false, graph->vertex_labels[v]);
    for (uint32_t e = 0; e < graph->edge_count; e++)
        substitute_edge(substituter, graph->edges[e]);
    return (DataGraph){
        .id = graph->id,
        .vertex_count = (uint32_t)substituter->labels.count,
        .edge_count = (uint32_t)substituter->edges.count,
        .vertex_labels =
            work_copy(work, substituter->labels.items, substituter->labels.count, sizeof(uint32_t)),
        .edges = work_copy(work, substituter->edges.items, substituter->edges.count, sizeof(Edge))};
}

/* A view in which the first `count` data labels are themselves. Names do not matter: nodes are in
 * order. */
static LabelView start_view(Work *work, uint32_t count, Indexes *start, Indexes *items)
{
    Text *names = NEW(work, Text, count);

    VECTOR_PUSH(work, *start, 0);
    for (uint32_t l = 0; l < count; l++) {
        names[l] = TEXT("");
        VECTOR_PUSH(work, *items, l);
        VECTOR_PUSH(work, *start, l + 1);
    }
    return (LabelView){count, count, names, start->items, items->items};
}

static LabelView view_of_vertices(Work *work, const Hierarchies *both)
{
    Indexes start = {0};
    Indexes items = {0};
    LabelView view = start_view(work, node_total(both), &start, &items);

    for (int of_edge = 0; of_edge <= 1; of_edge++) {
        const Hierarchy *hierarchy = of_edge ? &both->edges : &both->vertices;

        for (uint32_t l = 0; l < hierarchy->nodes.data_count; l++) {
            for (uint32_t at = hierarchy->nodes.start[l];
                 at < hierarchy->nodes.start[l + 1] &&
                 is_root(hierarchy, hierarchy->nodes.items[at]);
                 at++)
                VECTOR_PUSH(work, items,
                            hierarchy->nodes.items[at] + (of_edge ? both->vertices.node_count : 0));
            VECTOR_PUSH(work, start, (uint32_t)items.count);
        }
    }
    return (LabelView){(uint32_t)start.count - 1, view.count, view.names, start.items, items.items};
}

Collection *substitute_paths(Work *work, const Dataset *dataset, const Hierarchies *hierarchies,
                             uint32_t min_count, uint32_t threads)
{
    Dataset *result = NEW(work, Dataset, 1);
    Substituter substituter = {.work = work_begin_inner(work), .both = hierarchies};
    Indexes start = {0};
    Indexes items = {0};

    *result = (Dataset){.directed = dataset->directed, .has_edges = dataset->has_edges};
    substituter.vertex_of = NEW(substituter.work, uint32_t, node_total(hierarchies));
    for (size_t g = 0; g < dataset->graphs.count; g++)
        VECTOR_PUSH(work, result->graphs,
                    substitute_graph(work, &substituter, &dataset->graphs.items[g]));
    work_end(substituter.work);
    return collection_create(
        work, result,
        &(CollectionOptions){view_of_vertices(work, hierarchies),
                             start_view(work, half_label(hierarchies) + 1, &start, &items),
                             min_count, threads, false});
}

static uint32_t label_of_type(const Alphabet *alphabet, uint32_t type)
{
    return alphabet->edge_labels.viewed[kind_label(alphabet, alphabet->types[type].kind)];
}

/* The label that an is-a edge from this one leads to, or NONE for a root. */
static uint32_t label_above(const Hierarchies *both, uint32_t label)
{
    uint32_t offset = label < both->vertices.node_count ? 0 : both->vertices.node_count;
    const Hierarchy *hierarchy = label < both->vertices.node_count ? &both->vertices : &both->edges;

    return is_root(hierarchy, label - offset) ? NONE : offset + hierarchy->parents[label - offset];
}

static uint32_t label_at(const Alphabet *alphabet, const Code *code, uint32_t vertex)
{
    return alphabet->vertex_labels.viewed[code->vertices[vertex].label];
}

/* The next vertex down the chain, or NONE. Labels grow along a chain. */
static uint32_t vertex_below(const Hierarchies *both, const Alphabet *alphabet, const Code *code,
                             uint32_t vertex)
{
    for (uint32_t h = code->vertices[vertex].first_half; h != NO_INDEX; h = code->halves[h].next)
        if (label_of_type(alphabet, code->halves[h].type) == is_a_label(both) &&
            label_at(alphabet, code, code->halves[h].to) > label_at(alphabet, code, vertex))
            return code->halves[h].to;
    return NONE;
}

static bool is_middle(const Hierarchies *both, uint32_t label)
{
    return label >= both->vertices.node_count && label_above(both, label) == NONE;
}

static uint32_t count_real_edges(const Hierarchies *both, const Alphabet *alphabet,
                                 const Code *code)
{
    uint32_t count = 0;

    for (uint32_t e = 0; e < code->edge_count; e++)
        count += label_of_type(alphabet, code->edges[e].type) < is_a_label(both);
    for (uint32_t v = 0; v < code->vertex_count; v++)
        count += is_middle(both, label_at(alphabet, code, v));
    return count;
}

bool substitution_allows(const Hierarchies *hierarchies, const Alphabet *alphabet, const Code *code,
                         CodeEdge edge, uint32_t max_edges)
{
    uint32_t label = label_of_type(alphabet, edge.type);
    uint32_t near = label_at(alphabet, code, edge.from);
    uint32_t far = alphabet->vertex_labels.viewed[alphabet->types[edge.type].label];

    if (label == is_a_label(hierarchies) && near > far)
        return label_above(hierarchies, near) == far;
    if (label == is_a_label(hierarchies))
        return label_above(hierarchies, far) == near &&
               vertex_below(hierarchies, alphabet, code, edge.from) == NONE;
    if (!max_edges ||
        (label == half_label(hierarchies) && !(is_forward(edge) && is_middle(hierarchies, far))))
        return true;
    return count_real_edges(hierarchies, alphabet, code) < max_edges;
}

static uint32_t label_at_chain_end(const Hierarchies *both, const Alphabet *alphabet,
                                   const Code *code, uint32_t vertex)
{
    for (uint32_t below = vertex; below != NONE; below = vertex_below(both, alphabet, code, vertex))
        vertex = below;
    return label_at(alphabet, code, vertex);
}

/* Joins the halves at a middle vertex into an edge of the code's vertices. Returns false if one is
 * missing. */
static bool join_halves(const Hierarchies *both, const Alphabet *alphabet, const Code *code,
                        uint32_t middle, Edge *edge)
{
    *edge = (Edge){NONE, NONE,
                   label_at_chain_end(both, alphabet, code, middle) - both->vertices.node_count};
    for (uint32_t h = code->vertices[middle].first_half; h != NO_INDEX; h = code->halves[h].next) {
        bool incoming = kind_is_incoming(alphabet, alphabet->types[code->halves[h].type].kind);

        if (label_of_type(alphabet, code->halves[h].type) == half_label(both))
            *(incoming || edge->target != NONE ? &edge->source : &edge->target) =
                code->halves[h].to;
    }
    return edge->source != NONE && edge->target != NONE;
}

static bool is_on_rightmost_path(const Code *code, uint32_t vertex)
{
    uint32_t below = code->vertex_count - 1;

    while (below > vertex)
        below = code->vertices[below].parent;
    return below == vertex;
}

Decoded substitution_decode(const Hierarchies *hierarchies, const Alphabet *alphabet,
                            const Code *code, Labelled *pattern)
{
    uint32_t numbers[MAX_CODE_VERTICES];
    Decoded decoded = DECODED_PATTERN;

    pattern->vertex_count = pattern->edge_count = 0;
    for (uint32_t v = 0; v < code->vertex_count; v++) {
        uint32_t label = label_at(alphabet, code, v);

        numbers[v] = pattern->vertex_count;
        if (label_above(hierarchies, label) != NONE)
            continue;
        if (!is_middle(hierarchies, label))
            pattern->vertex_labels[pattern->vertex_count++] =
                label_at_chain_end(hierarchies, alphabet, code, v);
        else if (join_halves(hierarchies, alphabet, code, v, &pattern->edges[pattern->edge_count]))
            pattern->edge_count++;
        else if (is_on_rightmost_path(code, v))
            decoded = DECODED_FRAGMENT;
        else
            return DECODED_NOTHING;
    }
    for (uint32_t e = 0; e < code->edge_count; e++) {
        Edge edge = code_edge(code, alphabet, e);

        edge.label = alphabet->edge_labels.viewed[edge.label];
        if (edge.label < is_a_label(hierarchies))
            pattern->edges[pattern->edge_count++] = edge;
    }
    for (Edge *edge = pattern->edges; edge < pattern->edges + pattern->edge_count; edge++)
        *edge = (Edge){numbers[edge->source], numbers[edge->target], edge->label};
    return pattern->edge_count ? decoded : DECODED_FRAGMENT;
}
