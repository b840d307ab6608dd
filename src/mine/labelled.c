/* From codes to graphs. */
#include "mine/labelled.h"

#include "graph/packed.h"

#define MAX_NAMES (MAX_CODE_VERTICES + MAX_CODE_EDGES)

/* The distinct labels of one pattern. */
typedef struct NameList {
    uint16_t *places;
    uint32_t count;
    uint32_t names[MAX_NAMES];
    Text texts[MAX_NAMES];
} NameList;

static bool is_flat(const Hierarchy *hierarchy)
{
    return hierarchy->children.start[hierarchy->node_count] == 0;
}

Hierarchies *hierarchies_create(Work *work, const Dataset *dataset, const Taxonomy *taxonomy,
                                const Taxonomy *edge_taxonomy, uint32_t min_count)
{
    Hierarchies *both = NEW(work, Hierarchies, 1);
    Hierarchy vertices = hierarchy_create(work, dataset, taxonomy, false, min_count);
    Hierarchy edges = hierarchy_create(work, dataset, edge_taxonomy, true, min_count);
    uint32_t *edge_names = NEW(work, uint32_t, edges.node_count);
    Work *scratch = work_begin_inner(work);
    Dictionary names = {0};

    for (uint32_t node = vertices.helper_count; node < vertices.node_count; node++)
        dictionary_add(scratch, &names, vertices.names[node]);
    for (uint32_t node = edges.helper_count; node < edges.node_count; node++)
        edge_names[node] =
            vertices.helper_count + dictionary_add(scratch, &names, edges.names[node]);
    work_end(scratch);
    *both = (Hierarchies){vertices, edges, edge_names, dataset->directed,
                          is_flat(&vertices) && is_flat(&edges)};
    return both;
}

void label_code(Labelled *pattern, const Code *code, const Alphabet *alphabet)
{
    pattern->vertex_count = code->vertex_count;
    pattern->edge_count = code->edge_count;
    for (uint32_t v = 0; v < code->vertex_count; v++)
        pattern->vertex_labels[v] = alphabet->vertex_labels.viewed[code->vertices[v].label];
    for (uint32_t e = 0; e < code->edge_count; e++) {
        pattern->edges[e] = code_edge(code, alphabet, e);
        pattern->edges[e].label = alphabet->edge_labels.viewed[pattern->edges[e].label];
    }
}

Packer packer_create(Work *work, const Hierarchies *hierarchies)
{
    return (Packer){hierarchies, NEW_ZERO(work, uint16_t,
                                          (size_t)hierarchies->vertices.node_count +
                                              hierarchies->edges.node_count)};
}

static inline uint32_t place_name(NameList *list, uint32_t name, const Text *text)
{
    if (!list->places[name]) {
        list->names[list->count] = name;
        list->texts[list->count] = *text;
        list->places[name] = (uint16_t)++list->count;
    }
    return list->places[name] - 1;
}

void pack_labelled(Work *work, Packer *packer, const Labelled *pattern, TextBuffer *out)
{
    const Hierarchies *both = packer->hierarchies;
    uint32_t vertex_labels[MAX_CODE_VERTICES];
    Edge edges[MAX_CODE_EDGES];
    NameList list;

    list.places = packer->places;
    list.count = 0;
    for (uint32_t v = 0; v < pattern->vertex_count; v++)
        vertex_labels[v] = place_name(&list, pattern->vertex_labels[v],
                                      &both->vertices.names[pattern->vertex_labels[v]]);
    for (uint32_t e = 0; e < pattern->edge_count; e++) {
        Edge edge = pattern->edges[e];

        edges[e] =
            (Edge){edge.source, edge.target,
                   place_name(&list, both->edge_names[edge.label], &both->edges.names[edge.label])};
    }
    for (uint32_t i = 0; i < list.count; i++)
        list.places[list.names[i]] = 0;
    graph_pack(work,
               &(Graph){.directed = both->directed,
                        .vertex_count = pattern->vertex_count,
                        .edge_count = pattern->edge_count,
                        .label_count = list.count,
                        .labels = list.texts,
                        .vertex_labels = vertex_labels,
                        .edges = edges},
               out);
}
