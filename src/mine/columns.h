/*
 * Taxogram's occurrence index: for each position and node, the set of rows that the node covers.
 *
 * Support counts graphs, so the bits are laid out by graph. A block is 64 graphs, each with its own
 * bit, and word i of the block holds the i-th row of each of them. The OR of a block's words is
 * then a set of graphs. Graphs are sorted by their number of rows, which keeps the words full.
 */
#ifndef GGPM_MINE_COLUMNS_H
#define GGPM_MINE_COLUMNS_H

#include "mine/rows.h"
#include "mine/variants.h"

/* A set of rows. The words of a block in which it has no graph are undefined. */
typedef struct RowSet {
    uint64_t *rows;
    uint64_t *graphs; /* a word for each block */
    uint32_t support;
} RowSet;

typedef struct Columns {
    Work *work;
    Kernel kernel;
    uint32_t block_count;
    uint32_t tall_count;       /* the first blocks, which have more than one word */
    const uint32_t *starts;    /* the first word of each block, and one past the last */
    const uint32_t *places;    /* for each bit, its graph's place in `graphs` */
    const uint32_t *graphs;    /* ascending; NULL stands for 0, 1, 2 and so on */
    const uint64_t *positives; /* a word for each block */
    RowSet all;

    /* By position and node, the column or NULL. All NULL between topologies. */
    VECTOR(uint64_t *) of_nodes;
    size_t stride;
    VECTOR(size_t) filled;

    uint32_t extension_count;
    uint64_t **of_extensions;
} Columns;

/* Nodes that are in fewer than `min_count` graphs may get no column. Allocates with work_alloc. */
void columns_build(Columns *columns, const RowTable *table, const Topology *topology,
                   const Level *level, uint32_t min_count);

/* The same where the search's graphs stand for variants. */
void columns_build_for_variants(Columns *columns, const RowTable *table, const Topology *topology,
                                const Level *level, const Variants *variants);

void columns_clear(Columns *columns);

static inline uint32_t columns_words(const Columns *columns)
{
    return columns->starts[columns->block_count];
}

static inline const uint64_t *column_of(const Columns *columns, uint32_t position, uint32_t node)
{
    return columns->of_nodes.items[position * columns->stride + node];
}

/* The support of the set's rows in the column, or 0 if that is less than `needed`. */
uint32_t columns_count(const Columns *columns, const RowSet *set, const uint64_t *column,
                       uint32_t needed);

/* The set's rows that are in the column. Allocates with work_alloc. */
RowSet columns_narrow(const Columns *columns, const RowSet *set, const uint64_t *column);

/* Whether all of the set's rows are in the column. */
bool columns_cover(const Columns *columns, const RowSet *set, const uint64_t *column);

/* Writes the set's graphs in ascending order. */
void columns_list_graphs(const Columns *columns, const RowSet *set, uint32_t *graphs);

#endif
