/*
 * The part of a taxonomy that matters to a call: the frequent labels, as nodes.
 *
 * Nodes that share a descendant in the data are in one family, and the search for topologies sees
 * only families. A family with several roots gets a helper above them, which no result contains.
 * Ancestors have lower numbers than their descendants, and numbers do not depend on row order.
 */
#ifndef GGPM_MINE_HIERARCHY_H
#define GGPM_MINE_HIERARCHY_H

#include "graph/taxonomy.h"
#include "search/alphabet.h"

typedef struct Hierarchy {
    uint32_t node_count;
    uint32_t helper_count; /* the first nodes */
    const Text *names;
    LabelLinks children;
    const uint32_t *parents; /* one of each node's, which makes a spanning tree; NONE for a top */

    LabelView families; /* shows a data label as the top of its family */
    LabelView nodes; /* shows it as its lineage: itself and its ancestors if frequent, ascending */
    const uint32_t *lineage_of; /* for each data label, the first that has the same lineage */
} Hierarchy;

/* For the vertex labels, or for those of edges. Without a taxonomy each label stands alone. */
Hierarchy hierarchy_create(Work *work, const Dataset *dataset, const Taxonomy *taxonomy,
                           bool of_edges, uint32_t min_count);

static inline bool has_children(const Hierarchy *hierarchy, uint32_t node)
{
    return hierarchy->children.start[node] < hierarchy->children.start[node + 1];
}

static inline bool is_helper(const Hierarchy *hierarchy, uint32_t node)
{
    return node < hierarchy->helper_count;
}

/* Whether the node is a real label with no parent. */
static inline bool is_root(const Hierarchy *hierarchy, uint32_t node)
{
    return !is_helper(hierarchy, node) &&
           (hierarchy->parents[node] == NONE || is_helper(hierarchy, hierarchy->parents[node]));
}

#endif
