/*
 * A pattern as a DFS code (gSpan's), for directed multigraphs too.
 *
 * Vertices are numbered as a depth-first walk finds them. A forward edge leads from the rightmost
 * path, which runs from vertex 0 to the newest, to a new vertex. A backward edge leads from the
 * newest vertex to one on that path; a loop is one. Codes are ordered by the label of vertex 0 and
 * then edge by edge, as edge_order says. Each pattern has one least code, and all prefixes of a
 * least code are least codes, so a search that grows only those meets each pattern once.
 */
#ifndef GGPM_SEARCH_CODE_H
#define GGPM_SEARCH_CODE_H

#include "search/alphabet.h"

/* There is room for one edge past the limit, to find out whether the limit hides a pattern. */
#define MAX_CODE_EDGES (MAX_PATTERN_EDGES + 1)
#define MAX_CODE_VERTICES (MAX_CODE_EDGES + 1)
#define NO_INDEX UINT16_MAX

typedef struct CodeEdge {
    uint16_t from;
    uint16_t to;
    uint32_t type;    /* as seen from `from` */
    uint32_t reverse; /* as seen from `to` */
    uint32_t rank;    /* how many earlier edges are parallel to it and of its type */
} CodeEdge;

/* An edge as seen from one end: 2e from the `from` of edge e, and 2e + 1 from its `to`. */
typedef struct CodeHalf {
    uint32_t type;
    uint16_t to;
    uint16_t next; /* the next at the same vertex, or NO_INDEX */
} CodeHalf;

typedef struct CodeVertex {
    uint32_t label;
    uint16_t parent;   /* NO_INDEX for vertex 0 */
    uint16_t found_by; /* the forward edge */
    uint16_t first_half;
    uint16_t degree; /* a loop counts once */
} CodeVertex;

typedef struct Code {
    uint32_t vertex_count;
    uint32_t edge_count;
    CodeVertex vertices[MAX_CODE_VERTICES];
    CodeEdge edges[MAX_CODE_EDGES];
    CodeHalf halves[2 * MAX_CODE_EDGES];
} Code;

typedef enum Minimality {
    CODE_UNTESTED,
    CODE_NOT_LEAST,
    CODE_LEAST,
    CODE_LEAST_SYMMETRIC, /* and some automorphism moves a vertex */
} Minimality;

void code_start(Code *code, uint32_t label);

/*
 * An edge to vertex `vertex_count` adds that vertex. Any edge may be added, though few give a code.
 */
void code_push(Code *code, const Alphabet *alphabet, CodeEdge edge);
void code_pop(Code *code);

Minimality code_minimality(Work *work, const Code *code);

/* The rank that a new edge would have. */
uint32_t code_count_parallel(const Code *code, uint32_t from, uint32_t to, uint32_t type);

/* Whether an edge that runs the same way as one of this type joins the two vertices already. */
bool code_joins(const Code *code, const Alphabet *alphabet, uint32_t from, uint32_t to,
                uint32_t type);

static inline bool is_forward(CodeEdge edge)
{
    return edge.to > edge.from;
}

/*
 * Orders the extensions of one code: backward edges, then forward ones from the deepest vertex up.
 */
static inline uint64_t edge_order(CodeEdge edge)
{
    uint64_t place = is_forward(edge) ? 2 * MAX_CODE_VERTICES - edge.from : edge.to;

    return place << 32 | edge.type;
}

/* The pattern's edge e, pointing the way that it does in the data, with the search's edge label. */
static inline Edge code_edge(const Code *code, const Alphabet *alphabet, uint32_t e)
{
    CodeEdge edge = code->edges[e];
    uint32_t kind = alphabet->types[edge.type].kind;
    uint32_t label = kind_label(alphabet, kind);

    return kind_is_incoming(alphabet, kind) ? (Edge){edge.to, edge.from, label}
                                            : (Edge){edge.from, edge.to, label};
}

#endif
