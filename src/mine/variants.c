/* Groups graphs by their canonical form under families. A cheap invariant first rules out most
 * data. */
#include "mine/variants.h"

#include "base/bits.h"
#include "base/disjoint.h"
#include "base/hash.h"
#include "base/sort.h"
#include "graph/builder.h"
#include "graph/canonical.h"

/*
 * A variant can neither merge occurrences with equal labels nor skip mirror images. That takes this
 * many members on average to pay, and no larger set of symmetric vertices than this.
 */
#define GRAPHS_PER_VARIANT 20
#define LARGEST_ORBIT 4

/* A graph's labels in the canonical order of its variant. */
typedef struct Member {
    uint32_t variant;
    uint32_t *labels[2]; /* of vertices and of edges */
} Member;

/* An edge in canonical numbers. */
typedef struct PlacedEdge {
    Edge edge; /* labelled with its family */
    uint32_t data_label;
} PlacedEdge;

typedef struct Grouping {
    Work *work;
    Work *scratch;
    const Dataset *dataset;
    const Hierarchies *both;
    Member *members;
    bool too_symmetric;
    Dictionary forms; /* by variant: the number of vertices, their families, and the edges */
} Grouping;

/* The slots of vertices or of edges, as they are added. */
typedef struct Slots {
    const Hierarchy *hierarchy;
    Indexes family_start;
    Indexes families;
    Indexes plane_start;
    VECTOR(Plane) planes;
    uint64_t **of_nodes; /* the planes of the slot at hand; NULL between slots */
} Slots;

static uint32_t family_of(const Hierarchy *hierarchy, uint32_t label)
{
    const LabelView *families = &hierarchy->families;

    return families->start[label] < families->start[label + 1]
               ? families->items[families->start[label]]
               : NONE;
}

static uint64_t invariant_of(Work *work, const Hierarchies *both, const DataGraph *graph)
{
    WorkMark mark = work_mark(work);
    uint64_t *around = NEW_ZERO(work, uint64_t, graph->vertex_count);
    uint64_t hash = 0;

    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++) {
        uint64_t colour = hash_mix(family_of(&both->edges, edge->label) + 1U);

        around[edge->source] += colour;
        around[edge->target] += both->directed ? 3 * colour : colour;
    }
    for (uint32_t v = 0; v < graph->vertex_count; v++)
        around[v] = hash_combine(around[v], family_of(&both->vertices, graph->vertex_labels[v]));
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        hash += hash_mix(around[edge->source] + around[edge->target]);
    work_poll(work, 4 * (size_t)graph->edge_count + graph->vertex_count);
    work_release(work, mark);
    return hash;
}

static bool are_too_many(const Dataset *dataset, const Dictionary *variants)
{
    return (size_t)dictionary_count(variants) * GRAPHS_PER_VARIANT > dataset->graphs.count;
}

static bool may_have_few_variants(const Grouping *grouping)
{
    const Dataset *dataset = grouping->dataset;
    Dictionary hashes = {0};

    for (size_t g = 0; g < dataset->graphs.count && !are_too_many(dataset, &hashes); g++) {
        uint64_t hash = invariant_of(grouping->scratch, grouping->both, &dataset->graphs.items[g]);

        dictionary_add(grouping->scratch, &hashes, (Text){(const char *)&hash, sizeof hash});
    }
    return dataset->graphs.count && !are_too_many(dataset, &hashes);
}

static Text bytes_of(const uint32_t *number)
{
    return (Text){(const char *)number, sizeof *number};
}

static const uint32_t *canonical_order(Work *work, Grouping *grouping, const DataGraph *data)
{
    const Hierarchies *both = grouping->both;
    uint32_t *orbit_sizes = NEW_ZERO(work, uint32_t, data->vertex_count);
    GraphBuilder builder = {.work = work};

    for (uint32_t v = 0; v < data->vertex_count; v++)
        builder_add_vertex(
            &builder, bytes_of(&v),
            bytes_of(&(uint32_t){family_of(&both->vertices, data->vertex_labels[v])}));
    for (const Edge *edge = data->edges; edge < data->edges + data->edge_count; edge++)
        builder_add_edge(&builder, edge->source, edge->target,
                         bytes_of(&(uint32_t){family_of(&both->edges, edge->label)}));

    Graph graph = builder_graph(&builder, both->directed);
    CanonicalForm form = graph_canonical_form(work, &graph);

    for (uint32_t v = 0; v < data->vertex_count; v++)
        grouping->too_symmetric |= ++orbit_sizes[form.orbits[v]] > LARGEST_ORBIT;
    return form.order;
}

static int compare_placed(const void *a, const void *b, void *context)
{
    (void)context;
    return memcmp(a, b, sizeof(Edge));
}

static Member place_member(Grouping *grouping, const DataGraph *graph)
{
    const Hierarchies *both = grouping->both;
    Work *work = work_begin_inner(grouping->scratch);
    const uint32_t *order = canonical_order(work, grouping, graph);
    uint32_t *numbers = NEW(work, uint32_t, graph->vertex_count);
    PlacedEdge *edges = NEW(work, PlacedEdge, graph->edge_count);
    size_t length = 1 + graph->vertex_count + 3 * (size_t)graph->edge_count;
    uint32_t *form = NEW(work, uint32_t, length);
    Member member = {.labels = {NEW(grouping->scratch, uint32_t, graph->vertex_count),
                                NEW(grouping->scratch, uint32_t, graph->edge_count)}};

    form[0] = graph->vertex_count;
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        numbers[order[v]] = v;
        member.labels[false][v] = graph->vertex_labels[order[v]];
        form[1 + v] = family_of(&both->vertices, member.labels[false][v]);
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];
        bool turned = !both->directed && numbers[edge.source] > numbers[edge.target];

        edges[e] = (PlacedEdge){{numbers[turned ? edge.target : edge.source],
                                 numbers[turned ? edge.source : edge.target],
                                 family_of(&both->edges, edge.label)},
                                edge.label};
    }
    sort_items(work, edges, graph->edge_count, sizeof *edges, compare_placed, NULL);
    for (size_t e = 0; e < graph->edge_count; e++) {
        member.labels[true][e] = edges[e].data_label;
        memcpy(form + 1 + graph->vertex_count + 3 * e, &edges[e].edge, sizeof(Edge));
    }
    member.variant = dictionary_add(grouping->scratch, &grouping->forms,
                                    (Text){(const char *)form, length * sizeof *form});
    work_end(work);
    return member;
}

/* Adds the slot that is the variant's vertex or edge number `index`, and returns it. */
static uint32_t add_slot(const Grouping *grouping, Slots *slots, const Variant *variant,
                         const uint32_t *graphs, uint32_t index, uint32_t family)
{
    Work *work = grouping->work;
    const LabelView *nodes = &slots->hierarchy->nodes;
    bool of_edges = slots->hierarchy == &grouping->both->edges;
    size_t first_plane = slots->planes.count;

    EACH_BIT (bit, variant->members, variant->block_count) {
        const uint32_t *start =
            nodes->start +
            grouping->members[graphs[64 * variant->first_block + bit]].labels[of_edges][index];

        for (const uint32_t *node = nodes->items + start[0]; node < nodes->items + start[1];
             node++) {
            if (*node == family)
                continue;
            if (!slots->of_nodes[*node]) {
                slots->of_nodes[*node] = NEW_ZERO(work, uint64_t, variant->block_count);
                VECTOR_PUSH(work, slots->planes, (Plane){*node, slots->of_nodes[*node]});
            }
            bits_add(slots->of_nodes[*node], bit);
        }
        work_poll(work, 4 + start[1] - start[0]);
    }
    for (size_t p = first_plane; p < slots->planes.count; p++)
        slots->of_nodes[slots->planes.items[p].node] = NULL;
    if (family != NONE)
        VECTOR_PUSH(work, slots->families, family);
    VECTOR_PUSH(work, slots->family_start, (uint32_t)slots->families.count);
    VECTOR_PUSH(work, slots->plane_start, (uint32_t)slots->planes.count);
    return (uint32_t)slots->plane_start.count - 2;
}

static DataGraph make_graph(const Grouping *grouping, Slots slots[2], const Variants *variants,
                            uint32_t number)
{
    Text bytes = grouping->forms.texts.items[number];
    const uint32_t *form = (const uint32_t *)bytes.bytes;
    uint32_t edge_count = (uint32_t)(bytes.length / sizeof *form - 1 - form[0]) / 3;
    uint32_t *labels = NEW(grouping->work, uint32_t, form[0]);
    Edge *edges = work_copy(grouping->work, form + 1 + form[0], edge_count, sizeof(Edge));

    for (uint32_t v = 0; v < form[0]; v++)
        labels[v] = add_slot(grouping, &slots[false], &variants->items[number], variants->graphs, v,
                             form[1 + v]);
    for (uint32_t e = 0; e < edge_count; e++)
        edges[e].label = add_slot(grouping, &slots[true], &variants->items[number],
                                  variants->graphs, e, edges[e].label);
    return (DataGraph){.id = number,
                       .vertex_count = form[0],
                       .edge_count = edge_count,
                       .vertex_labels = labels,
                       .edges = edges};
}

static void assign_bits(const Grouping *grouping, Variants *variants)
{
    uint32_t count = dictionary_count(&grouping->forms);
    Variant *items = NEW_ZERO(grouping->work, Variant, count);
    uint32_t *graphs = NEW(grouping->work, uint32_t, variants->graph_count);
    uint32_t *next_bit = NEW(grouping->scratch, uint32_t, count);

    for (uint32_t g = 0; g < variants->graph_count; g++)
        items[grouping->members[g].variant].size++;
    for (uint32_t i = 0, bit = 0; i < count; bit += items[i++].size) {
        uint64_t *members =
            NEW_ZERO(grouping->work, uint64_t, bits_words(bit % 64 + items[i].size));

        for (uint32_t member = 0; member < items[i].size; member++)
            bits_add(members, bit % 64 + member);
        items[i] =
            (Variant){items[i].size, bit / 64, bits_words(bit % 64 + items[i].size), members};
        next_bit[i] = bit;
    }
    for (uint32_t g = 0; g < variants->graph_count; g++)
        graphs[next_bit[grouping->members[g].variant]++] = g;
    variants->items = items;
    variants->graphs = graphs;
}

static Variants *make_variants(const Grouping *grouping)
{
    Work *work = grouping->work;
    const Dataset *dataset = grouping->dataset;
    Variants *variants = NEW(work, Variants, 1);
    Slots slots[2] = {{.hierarchy = &grouping->both->vertices},
                      {.hierarchy = &grouping->both->edges}};

    *variants =
        (Variants){.dataset = {.directed = dataset->directed, .has_edges = dataset->has_edges},
                   .hierarchies = *grouping->both,
                   .graph_count = (uint32_t)dataset->graphs.count};
    assign_bits(grouping, variants);
    for (Slots *side = slots; side < slots + 2; side++) {
        side->of_nodes = NEW_ZERO(grouping->scratch, uint64_t *, side->hierarchy->node_count);
        VECTOR_PUSH(work, side->family_start, 0);
        VECTOR_PUSH(work, side->plane_start, 0);
    }
    for (uint32_t number = 0; number < dictionary_count(&grouping->forms); number++)
        VECTOR_PUSH(work, variants->dataset.graphs, make_graph(grouping, slots, variants, number));
    for (int of_edges = 0; of_edges <= 1; of_edges++) {
        Hierarchy *hierarchy =
            of_edges ? &variants->hierarchies.edges : &variants->hierarchies.vertices;
        uint32_t count = (uint32_t)slots[of_edges].plane_start.count - 1;

        hierarchy->families =
            (LabelView){count, hierarchy->node_count, hierarchy->names,
                        slots[of_edges].family_start.items, slots[of_edges].families.items};
        hierarchy->lineage_of = identity_array(work, count);
        variants->plane_start[of_edges] = slots[of_edges].plane_start.items;
        variants->planes[of_edges] = slots[of_edges].planes.items;
    }
    return variants;
}

Variants *variants_find(Work *work, const Dataset *dataset, const Hierarchies *hierarchies)
{
    Grouping grouping = {
        .work = work, .scratch = work_begin_inner(work), .dataset = dataset, .both = hierarchies};
    bool few = may_have_few_variants(&grouping);

    grouping.members = NEW(grouping.scratch, Member, few ? dataset->graphs.count : 0);
    for (size_t g = 0; few && g < dataset->graphs.count; g++) {
        grouping.members[g] = place_member(&grouping, &dataset->graphs.items[g]);
        few = !are_too_many(dataset, &grouping.forms) && !grouping.too_symmetric;
    }

    Variants *variants = few ? make_variants(&grouping) : NULL;

    work_end(grouping.scratch);
    return variants;
}

uint32_t variants_needed(const Variants *variants, uint32_t min_count)
{
    uint32_t largest = 1;

    for (size_t i = 0; i < variants->dataset.graphs.count; i++)
        largest = GREATEST(largest, variants->items[i].size);
    return (min_count - 1) / largest + 1;
}
