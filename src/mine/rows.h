/*
 * A topology's occurrences as a table: a row has the lineage of the data's label at each position.
 * Occurrences in one graph with the same lineages are one row.
 */
#ifndef GGPM_MINE_ROWS_H
#define GGPM_MINE_ROWS_H

#include "mine/topology.h"

typedef struct RowTable {
    uint32_t width;
    uint32_t row_count;
    uint32_t graph_count;
    Indexes starts; /* the first row of each of the level's graphs, and one past the last */
    Indexes lineages;

    /*
     * On request, the one-edge extensions with root labels: extension << 32 | a row that allows it.
     */
    uint32_t extension_count;
    Words extensions;

    Indexes slots; /* a hash table of the rows of one graph, plus one */
    Words packed;  /* or its rows as one word each, with a hash table of their own */
    Indexes packed_slots;
} RowTable;

void rows_collect(RowTable *table, const Topology *topology, const Level *level,
                  const Hierarchies *hierarchies, bool with_extensions);

static inline const uint32_t *row_lineages(const RowTable *table, size_t row)
{
    return table->lineages.items + row * table->width;
}

#endif
