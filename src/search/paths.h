/* Contracts paths into edges, which turns topological minors into subgraphs with disjoint edges. */
#ifndef GGPM_SEARCH_PATHS_H
#define GGPM_SEARCH_PATHS_H

#include "search/alphabet.h"

#define MAX_INNER 64

typedef enum Relabel { RELABEL_NONE, RELABEL_LENGTH, RELABEL_CHAIN } Relabel;

/* The labels along a path: edge_count + 1 of vertices, ends included, and edge_count of edges. */
typedef struct LabelPath {
    uint32_t edge_count;
    const Text *vertex_labels;
    const Text *edge_labels;
} LabelPath;

/* The functions run on the caller's thread, once for each distinct sequence. Either may be NULL. */
typedef struct PathRules {
    uint32_t min_inner;
    uint32_t max_inner;
    Relabel relabel;
    Text chain_edge;

    /* Whether a path counts, read from its first vertex. Its edge_labels are not to be used. */
    bool (*admits)(void *context, const LabelPath *path);

    /* Replaces `relabel`. Returns false to reject the path; `label` need last only until the next
     * call. */
    bool (*label)(void *context, const LabelPath *path, Text *label);
    void *context;
} PathRules;

/* Remembers the verdict on each sequence of labels, across the datasets that it contracts. */
typedef struct Contractor Contractor;

Contractor *contractor_create(Work *work, const PathRules *rules);

typedef struct ContractOptions {
    bool every_path; /* also those through which a shortcut runs that counts too */
    const LabelView
        *ends; /* if not NULL, paths may be left out that end on a label it does not show */
    uint32_t threads;
} ContractOptions;

/* A dataset with the same graphs and vertices, and an edge for each path that counts. */
Dataset *contract_paths(Work *work, Contractor *contractor, const Dataset *dataset,
                        ContractOptions options);

#endif
