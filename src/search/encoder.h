/* Between the files that fill in a CodedGraph. */
#ifndef GGPM_SEARCH_ENCODER_H
#define GGPM_SEARCH_ENCODER_H

#include "search/collection.h"

typedef struct Encoder {
    Work *work;
    Work *scratch; /* released after each graph */
    const Collection *collection;
    CodedGraph *graphs;
    bool every_occurrence;
    size_t table_room; /* tables are a luxury, and get a share of the budget */
    VECTOR(CodedArc) arcs;
} Encoder;

/* The graph whose edges a pattern uses up. Paths that share no vertex share no edge either. */
static inline const DataGraph *real_graph(const CodedGraph *graph)
{
    return graph->data->uncontracted ? graph->data->uncontracted : graph->data;
}

/* Adds the guards or the twins. Returns for each vertex itself, or a lower one in its orbit. */
const uint32_t *encode_mirrors(Encoder *encoder, CodedGraph *graph);

/* Adds the masks and tables that suit the graph. */
void encode_lookups(Encoder *encoder, CodedGraph *graph);

#endif
