/* Numbers the labels, and lists at each vertex the edges, or the paths that count. */
#include "support/oracle_data.h"

static void add_once(Work *work, Indexes *set, uint32_t member)
{
    for (size_t i = 0; i < set->count; i++)
        if (set->items[i] == member)
            return;
    VECTOR_PUSH(work, *set, member);
}

static uint32_t hierarchy_add(Work *work, Hierarchy *hierarchy, Text name)
{
    const Taxonomy *taxonomy = hierarchy->taxonomy;
    uint32_t label = dictionary_add(work, &hierarchy->names, name);

    if (label < hierarchy->above.count)
        return label;
    VECTOR_PUSH(work, hierarchy->parents, (Indexes){0});
    VECTOR_PUSH(work, hierarchy->above, (Indexes){0});
    add_once(work, &hierarchy->above.items[label], label);

    uint32_t node = taxonomy ? taxonomy_find(taxonomy, name) : NONE;
    if (node == NONE)
        return label;
    for (uint32_t i = taxonomy->parents.start[node]; i < taxonomy->parents.start[node + 1]; i++) {
        uint32_t parent =
            hierarchy_add(work, hierarchy, taxonomy->labels[taxonomy->parents.items[i]]);
        Indexes inherited = hierarchy->above.items[parent];

        add_once(work, &hierarchy->parents.items[label], parent);
        for (size_t j = 0; j < inherited.count; j++)
            add_once(work, &hierarchy->above.items[label], inherited.items[j]);
    }
    return label;
}

/* A walk through one graph, and the simple path that it has taken so far. */
typedef struct Walk {
    Work *work;
    OracleData *data;
    const Dataset *dataset;
    const PathRules *rules;
    const DataGraph *graph;
    Incidence incidence;
    Host *host;
    uint32_t vertices[MAX_INNER + 2];
    uint32_t edges[MAX_INNER + 1];
    TextBuffer label;
} Walk;

static Text vertex_text(const Walk *walk, uint32_t vertex)
{
    return walk->dataset->vertex_labels.texts.items[walk->graph->vertex_labels[vertex]];
}

static Text edge_text(const Walk *walk, uint32_t edge)
{
    return walk->dataset->edge_labels.texts.items[walk->graph->edges[edge].label];
}

/*
 * Records the walk's first `length` edges as a route. An undirected one is walked from both ends.
 */
static void add_route(Walk *walk, uint32_t length, Text label)
{
    Work *work = walk->work;
    uint32_t edge_part = walk->graph->vertex_count + walk->edges[0];
    Route route = {
        .end = walk->vertices[length],
        .label = hierarchy_add(work, &walk->data->edge_labels, label),
        .inner_count = length - 1,
        .parts = length > 1 ? work_copy(work, walk->vertices + 1, length - 1, sizeof(uint32_t))
                            : work_copy(work, &edge_part, 1, sizeof edge_part),
    };

    VECTOR_PUSH(work, walk->host->sites[walk->vertices[0]].leaving, route);
    if (walk->data->directed) {
        route.end = walk->vertices[0];
        VECTOR_PUSH(work, walk->host->sites[walk->vertices[length]].entering, route);
    }
}

static bool is_link(const Walk *walk, uint32_t vertex, Text label)
{
    const uint32_t *edges = walk->incidence.edges + walk->incidence.start[vertex];

    return walk->host->sites[vertex].degree == 2 && text_equal(vertex_text(walk, vertex), label) &&
           text_equal(edge_text(walk, edges[0]), walk->rules->chain_edge) &&
           text_equal(edge_text(walk, edges[1]), walk->rules->chain_edge);
}

static bool is_whole_chain(const Walk *walk, uint32_t length)
{
    Text label = vertex_text(walk, walk->vertices[1]);

    for (uint32_t i = 0; i <= length; i++)
        if (is_link(walk, walk->vertices[i], label) != (i > 0 && i < length))
            return false;
    return true;
}

/* The path's label by `relabel`. Returns false if it has none. */
static bool relabel(Walk *walk, uint32_t length, Text *label)
{
    walk->label.count = 0;
    if (walk->rules->relabel == RELABEL_LENGTH) {
        buffer_printf(walk->work, &walk->label, "%u", length - 1);
    } else if (walk->rules->relabel == RELABEL_CHAIN && length == 1) {
        buffer_add(walk->work, &walk->label, edge_text(walk, walk->edges[0]));
    } else if (walk->rules->relabel == RELABEL_CHAIN) {
        if (!is_whole_chain(walk, length))
            return false;
        buffer_add(walk->work, &walk->label, TEXT("chain:"));
        buffer_add(walk->work, &walk->label, vertex_text(walk, walk->vertices[1]));
    }
    *label = buffer_text(&walk->label);
    return true;
}

static LabelPath labels_along(const Walk *walk, uint32_t length, bool reversed, Text *texts)
{
    Text *edge_texts = texts + length + 1;

    for (uint32_t i = 0; i <= length; i++)
        texts[i] = vertex_text(walk, walk->vertices[reversed ? length - i : i]);
    for (uint32_t i = 0; i < length; i++)
        edge_texts[i] = edge_text(walk, walk->edges[reversed ? length - 1 - i : i]);
    return (LabelPath){length, texts, edge_texts};
}

static bool is_admitted(const Walk *walk, uint32_t length, bool reversed)
{
    Text texts[2 * MAX_INNER + 3];
    LabelPath path = labels_along(walk, length, reversed, texts);

    return walk->rules->admits(walk->rules->context, &path);
}

static bool ask_label(const Walk *walk, uint32_t length, Text *label)
{
    Text texts[2 * MAX_INNER + 3];
    LabelPath path = labels_along(walk, length, false, texts);

    return walk->rules->label(walk->rules->context, &path, label);
}

static void consider_path(Walk *walk, uint32_t length)
{
    const PathRules *rules = walk->rules;
    bool always = length == 1 && rules->relabel == RELABEL_CHAIN && !rules->label;
    Text label;

    if (length - 1 < rules->min_inner && !always)
        return;
    if (rules->admits && !is_admitted(walk, length, false) &&
        (walk->data->directed || !is_admitted(walk, length, true)))
        return;
    if (rules->label ? ask_label(walk, length, &label) : relabel(walk, length, &label))
        add_route(walk, length, label);
}

static bool has_visited(const Walk *walk, uint32_t length, uint32_t vertex)
{
    for (uint32_t i = 0; i <= length; i++)
        if (walk->vertices[i] == vertex)
            return true;
    return false;
}

static void walk_on(Walk *walk, uint32_t length)
{
    uint32_t here = walk->vertices[length];

    for (uint32_t i = walk->incidence.start[here]; i < walk->incidence.start[here + 1]; i++) {
        uint32_t e = walk->incidence.edges[i];
        Edge edge = walk->graph->edges[e];
        uint32_t next = edge_other_end(edge, here);

        if (walk->data->directed && edge.source != here)
            continue;
        walk->edges[length] = e;
        walk->vertices[length + 1] = next;
        if (!walk->rules) {
            add_route(walk, 1, edge_text(walk, e));
        } else if (!has_visited(walk, length, next)) {
            consider_path(walk, length + 1);
            if (length < walk->rules->max_inner)
                walk_on(walk, length + 1);
        }
    }
}

static void fill_host(Walk *walk)
{
    const DataGraph *graph = walk->graph;
    Site *sites = NEW_ZERO(walk->work, Site, graph->vertex_count);

    *walk->host = (Host){graph->vertex_count, sites};
    walk->incidence =
        incidence_of(walk->work, graph->vertex_count, graph->edges, graph->edge_count);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        sites[v].label =
            hierarchy_add(walk->work, &walk->data->vertex_labels, vertex_text(walk, v));
        sites[v].degree = walk->incidence.start[v + 1] - walk->incidence.start[v];
    }
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        walk->vertices[0] = v;
        walk_on(walk, 0);
    }
}

static uint32_t *count_vertices_below(Work *work, const OracleData *data)
{
    uint32_t *counts = NEW_ZERO(work, uint32_t, data->vertex_labels.above.count);

    for (const Host *host = data->hosts; host < data->hosts + data->host_count; host++)
        for (uint32_t v = 0; v < host->vertex_count; v++) {
            Indexes above = data->vertex_labels.above.items[host->sites[v].label];

            for (size_t i = 0; i < above.count; i++)
                counts[above.items[i]]++;
        }
    return counts;
}

OracleData oracle_data(Work *work, const Dataset *dataset, const MineRequest *request)
{
    OracleData data = {
        .directed = dataset->directed,
        .vertex_labels.taxonomy = request->taxonomy,
        .edge_labels.taxonomy = request->edge_taxonomy,
        .host_count = (uint32_t)dataset->graphs.count,
        .hosts = NEW(work, Host, dataset->graphs.count),
        .step_limit = UINT64_MAX,
    };
    Walk walk = {.work = work, .data = &data, .dataset = dataset, .rules = request->paths};
    size_t most_parts = 0;

    for (uint32_t g = 0; g < data.host_count; g++) {
        walk.graph = &dataset->graphs.items[g];
        walk.host = &data.hosts[g];
        fill_host(&walk);
        most_parts = GREATEST(most_parts, walk.graph->vertex_count + walk.graph->edge_count);
    }
    data.occupied = NEW_ZERO(work, bool, most_parts);
    data.vertices_below = count_vertices_below(work, &data);
    return data;
}
