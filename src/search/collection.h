/*
 * A dataset encoded for the search: each vertex with its frequent arcs, and whatever tables make
 * the graph quicker to search.
 */
#ifndef GGPM_SEARCH_COLLECTION_H
#define GGPM_SEARCH_COLLECTION_H

#include "base/bits.h"
#include "search/alphabet.h"

/* In a graph of up to this many vertices, a set of them is a mask of a few words. */
#define MAX_MASK_WORDS 4
#define MAX_MASK_VERTICES (64 * MAX_MASK_WORDS)

/* An edge as seen from one of its ends. A loop has one arc. */
typedef struct CodedArc {
    uint32_t type;
    uint32_t to;
    uint32_t rank; /* among the parallel arcs of its type; 0 for all paths */
    uint32_t edge; /* in the DataGraph */
} CodedArc;

/* All that hot loops need of a path besides its mask. */
typedef struct PathEnd {
    uint8_t to;
    bool overshoots; /* another path of its type keeps to this one's inner vertices */
} PathEnd;

/* Masks have `words` words each. In a graph that is too large for masks, they are all NULL. */
typedef struct CodedGraph {
    uint32_t vertex_count;
    uint32_t words;
    uint32_t widest; /* the most arcs at a vertex */

    /*
     * Graphs with few labels, no paths and no parallel edges of one kind have tables. The table
     * has a row for each kind, and in that a mask of neighbours for each vertex. The vertices with
     * label l are the mask number label_slots[l] in label_masks, which a graph with paths may have
     * too.
     */
    const uint64_t *table;
    const uint8_t *label_slots;
    const uint64_t *label_masks;

    /*
     * A mask for each vertex, or NULL if the graph has no symmetry. Some automorphism moves only
     * vertices in the mask, and moves this vertex to a lower one. So an occurrence that avoids the
     * mask need not grow to this vertex: it has a mirror image that grows to the lower one.
     */
    const uint64_t *guards;

    /*
     * In place of guards in a graph without masks: the next lower twin of each vertex, or itself.
     */
    const uint32_t *twins;

    /* Without a table or path masks: for each vertex, the bit_of each of its arcs' types. */
    const uint64_t *type_bits;
    const uint32_t *arc_start;
    const CodedArc *arcs;       /* those of a vertex ascending by type, then far end */
    const uint16_t *type_start; /* if not NULL, the first arc by vertex and type */
    const uint64_t
        *path_masks; /* if there are paths: for each arc its inner vertices and far end */
    const PathEnd *path_ends;
    const uint64_t *neighbours; /* a mask for each vertex; of a path, only its first step counts */
    const uint32_t *degrees;    /* no pattern vertex with more edges can sit on this vertex */
    const uint64_t *starts;     /* label << 32 | vertex, ascending; at least one of each orbit */
    uint32_t start_count;
    uint32_t type_count;
    bool has_parallel_arcs;
    bool has_cycle;
    const DataGraph *data;
} CodedGraph;

typedef struct Collection {
    const Dataset *dataset;
    Alphabet alphabet;
    uint32_t graph_count;
    uint32_t positive_count;
    const CodedGraph *graphs; /* the positive ones first, and otherwise in the dataset's order */
    bool has_few_labels; /* and mostly graphs with masks: testing every frequent edge is cheap */
    bool has_parallel_arcs;
    uint32_t most_vertices;
    uint32_t most_edges;

    /* The graphs in which a vertex with label l has an arc: holders[holder_start[l] ..]. */
    const size_t *holder_start;
    const uint32_t *holders;
} Collection;

typedef struct CollectionOptions {
    LabelView vertex_view;
    LabelView edge_view;
    uint32_t min_count;
    uint32_t threads;
    bool every_occurrence; /* keep the mirror images and detours that add nothing to a support */
} CollectionOptions;

Collection *collection_create(Work *work, const Dataset *dataset, const CollectionOptions *options);

/* Turns ascending places in the collection into ascending places in its dataset. */
void collection_data_places(const Collection *collection, const uint32_t *graphs, uint32_t count,
                            uint32_t *places);

ALWAYS_INLINE const uint64_t *table_row(const CodedGraph *graph, uint32_t kind, uint32_t words)
{
    return graph->table + kind * graph->vertex_count * words;
}

typedef struct ArcRange {
    uint32_t start;
    uint32_t end;
} ArcRange;

ALWAYS_INLINE uint32_t first_arc_from_type(const CodedGraph *graph, ArcRange range, uint32_t type)
{
    while (range.end - range.start > 8) {
        uint32_t middle = range.start + (range.end - range.start) / 2;

        if (graph->arcs[middle].type < type)
            range.start = middle + 1;
        else
            range.end = middle;
    }
    while (range.start < range.end && graph->arcs[range.start].type < type)
        range.start++;
    return range.start;
}

ALWAYS_INLINE ArcRange arcs_at(const CodedGraph *graph, uint32_t vertex)
{
    return (ArcRange){graph->arc_start[vertex], graph->arc_start[vertex + 1]};
}

ALWAYS_INLINE ArcRange arcs_of_type(const CodedGraph *graph, uint32_t vertex, uint32_t type)
{
    if (graph->type_start) {
        const uint16_t *start = graph->type_start + vertex * graph->type_count + type;

        return (ArcRange){start[0], start[1]};
    }
    ArcRange range = arcs_at(graph, vertex);

    range.start = first_arc_from_type(graph, range, type);
    range.end = first_arc_from_type(graph, range, type + 1);
    return range;
}

ALWAYS_INLINE bool masks_meet(const uint64_t *a, const uint64_t *b, uint32_t words)
{
    uint64_t common = 0;

    for (uint32_t w = 0; w < words; w++)
        common |= a[w] & b[w];
    return common != 0;
}

/* Whether a path's inner vertices are unused, whatever its far end is. */
ALWAYS_INLINE bool path_avoids(const CodedGraph *graph, uint32_t arc, const uint64_t *used,
                               uint32_t words)
{
    if (!graph->path_masks)
        return true;
    uint32_t to = graph->path_ends[arc].to;
    uint64_t common = 0;

    for (uint32_t w = 0; w < words; w++)
        common |= graph->path_masks[(size_t)arc * words + w] & used[w] &
                  ~(words == 1 || w == to / 64 ? bit_of(to) : 0);
    return !common;
}

/* Whether an occurrence on the `used` vertices may leave out growing to `vertex`. */
ALWAYS_INLINE bool is_mirrored(const CodedGraph *graph, const uint64_t *used, uint32_t vertex,
                               uint32_t words)
{
    if (words)
        return graph->guards && !masks_meet(graph->guards + vertex * words, used, words);
    return graph->twins && graph->twins[vertex] != vertex && !bits_has(used, graph->twins[vertex]);
}

#endif
