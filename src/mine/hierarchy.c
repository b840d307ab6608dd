/* Projects a taxonomy on the labels in use. Memory follows those and their ancestors. */
#include "mine/hierarchy.h"

#include "base/disjoint.h"
#include "base/sort.h"

/* Terms are the data's labels and all their ancestors. */
typedef struct Terms {
    Work *work;
    const Taxonomy *taxonomy;
    VECTOR(Text) names;
    Indexes entries; /* in the taxonomy, or NONE */
    uint32_t *term_of_entry;
    LabelView ancestors; /* of each data label, itself included */
    const uint32_t *depths;
} Terms;

static uint32_t add_term(Terms *terms, Text name, uint32_t entry)
{
    if (entry != NONE && terms->term_of_entry[entry] != NONE)
        return terms->term_of_entry[entry];
    if (entry != NONE)
        terms->term_of_entry[entry] = (uint32_t)terms->names.count;
    VECTOR_PUSH(terms->work, terms->names, name);
    VECTOR_PUSH(terms->work, terms->entries, entry);
    return (uint32_t)terms->names.count - 1;
}

/* The taxonomy's entries for the parents of a term. */
static const uint32_t *parent_entries(const Terms *terms, uint32_t term, uint32_t *count)
{
    uint32_t entry = terms->entries.items[term];

    *count = entry == NONE ? 0
                           : terms->taxonomy->parents.start[entry + 1] -
                                 terms->taxonomy->parents.start[entry];
    return *count ? terms->taxonomy->parents.items + terms->taxonomy->parents.start[entry] : NULL;
}

static void collect_terms(Terms *terms, const Dictionary *labels)
{
    Work *work = terms->work;
    const Taxonomy *taxonomy = terms->taxonomy;
    uint32_t entry_count = taxonomy ? taxonomy->label_count : 0;
    uint32_t count = dictionary_count(labels);
    uint32_t *start = NEW_ZERO(work, uint32_t, count + 1);
    uint32_t *visited_by = NEW_ZERO(work, uint32_t, entry_count);
    Indexes items = {0};

    VECTOR_RESERVE(work, terms->entries, count);
    terms->term_of_entry =
        memset(NEW(work, uint32_t, entry_count), 0xff, entry_count * sizeof(uint32_t));
    for (uint32_t l = 0; l < count; l++) {
        Text label = labels->texts.items[l];

        VECTOR_PUSH(work, items,
                    add_term(terms, label, taxonomy ? taxonomy_find(taxonomy, label) : NONE));
        for (size_t next = start[l]; next < items.count; next++) {
            uint32_t parent_count;
            const uint32_t *parents = parent_entries(terms, items.items[next], &parent_count);

            for (uint32_t i = 0; i < parent_count; i++) {
                if (visited_by[parents[i]] != l + 1)
                    VECTOR_PUSH(work, items,
                                add_term(terms, taxonomy->labels[parents[i]], parents[i]));
                visited_by[parents[i]] = l + 1;
            }
            work_poll(work, 16 + parent_count);
        }
        if (items.count > INT32_MAX)
            work_fail(work, FAIL_LIMIT, "the labels in use have too many ancestors");
        start[l + 1] = (uint32_t)items.count;
    }
    terms->ancestors =
        (LabelView){count, (uint32_t)terms->names.count, terms->names.items, start, items.items};
}

/* The longest way from a root to each term, found with a stack since that can be long. */
static uint32_t *depths_of(const Terms *terms)
{
    uint32_t *depths =
        NEW_ZERO(terms->work, uint32_t, terms->names.count); /* from 1; 0 is unknown */
    Indexes stack = {0};

    for (uint32_t first = 0; first < terms->names.count; first++) {
        VECTOR_PUSH(terms->work, stack, first);
        while (stack.count) {
            size_t waiting = stack.count;
            uint32_t term = stack.items[waiting - 1];
            uint32_t depth = 1;
            uint32_t count;
            const uint32_t *parents = parent_entries(terms, term, &count);

            for (uint32_t i = 0; i < count; i++) {
                uint32_t parent = terms->term_of_entry[parents[i]];

                depth = GREATEST(depth, depths[parent] + 1);
                if (!depths[parent])
                    VECTOR_PUSH(terms->work, stack, parent);
            }
            if (stack.count == waiting)
                depths[stack.items[--stack.count]] = depth;
            work_poll(terms->work, 4 + count);
        }
    }
    return depths;
}

static int compare_terms(const void *left, const void *right, void *context)
{
    const Terms *terms = context;
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    int order = COMPARE(terms->depths[a], terms->depths[b]);

    return order ? order : text_compare(terms->names.items[a], terms->names.items[b]);
}

/* For each frequent term, by its rank, the first of its family. */
static uint32_t *find_families(const Terms *terms, const uint32_t *rank_of, uint32_t count)
{
    const LabelView *ancestors = &terms->ancestors;
    uint32_t *leaders = identity_array(terms->work, count);

    for (uint32_t l = 0; l < ancestors->data_count; l++) {
        uint32_t first = NONE;

        for (uint32_t at = ancestors->start[l]; at < ancestors->start[l + 1]; at++) {
            uint32_t rank = rank_of[ancestors->items[at]];

            if (first == NONE)
                first = rank;
            else if (rank != NONE)
                disjoint_join(leaders, first, rank);
        }
        work_poll(terms->work, 1 + ancestors->start[l + 1] - ancestors->start[l]);
    }
    for (uint32_t rank = 0; rank < count; rank++)
        leaders[rank] = leaders[leaders[rank]];
    return leaders;
}

/* Turns pairs of `from << 32 | to` into lists. */
static LabelLinks links_of(Work *work, Words pairs, uint32_t count)
{
    uint32_t *start = NEW_ZERO(work, uint32_t, count + 1);
    uint32_t *items = NEW(work, uint32_t, pairs.count);

    sort_words(work, pairs.items, pairs.count);
    for (size_t i = 0; i < pairs.count; i++) {
        start[(pairs.items[i] >> 32) + 1]++;
        items[i] = (uint32_t)pairs.items[i];
    }
    for (uint32_t i = 0; i < count; i++)
        start[i + 1] += start[i];
    return (LabelLinks){start, items};
}

/* Numbers the nodes and links them. Returns the top of each frequent term's family, by rank. */
static uint32_t *link_nodes(Work *work, const Terms *terms, const Indexes *frequent,
                            const uint32_t *rank_of, Hierarchy *hierarchy)
{
    uint32_t count = (uint32_t)frequent->count;
    const uint32_t *leaders = find_families(terms, rank_of, count);
    uint32_t *tops = memset(NEW(terms->work, uint32_t, count), 0xff, count * sizeof(uint32_t));
    uint32_t helpers = 0;
    Words pairs = {0};

    for (uint32_t rank = 0; rank < count; rank++)
        if (terms->depths[frequent->items[rank]] == 1 && leaders[rank] != rank &&
            tops[leaders[rank]] == NONE)
            tops[leaders[rank]] = helpers++;

    Text *names = NEW(work, Text, helpers + count);
    uint32_t *parents =
        memset(NEW(work, uint32_t, helpers + count), 0xff, (helpers + count) * sizeof(uint32_t));
    for (uint32_t rank = 0; rank < count; rank++) {
        uint32_t node = helpers + rank;
        uint32_t parent_count;
        const uint32_t *entries = parent_entries(terms, frequent->items[rank], &parent_count);

        names[node] = terms->names.items[frequent->items[rank]];
        tops[rank] = LEAST(tops[leaders[rank]], node);
        if (!parent_count && tops[rank] != node) {
            parents[node] = tops[rank];
            names[tops[rank]] = TEXT("");
            VECTOR_PUSH(terms->work, pairs, (uint64_t)tops[rank] << 32 | node);
        }
        /* The spanning tree takes the deepest parent, which is likely to prune best. */
        for (uint32_t i = 0; i < parent_count; i++) {
            uint32_t parent = helpers + rank_of[terms->term_of_entry[entries[i]]];

            parents[node] = i ? GREATEST(parents[node], parent) : parent;
            VECTOR_PUSH(terms->work, pairs, (uint64_t)parent << 32 | node);
        }
        work_poll(work, 4 + parent_count);
    }
    *hierarchy = (Hierarchy){.node_count = helpers + count,
                             .helper_count = helpers,
                             .names = names,
                             .parents = parents,
                             .children = links_of(work, pairs, helpers + count)};
    return tops;
}

static void make_views(Work *work, const Terms *terms, const uint32_t *rank_of,
                       const uint32_t *tops, Hierarchy *hierarchy)
{
    const LabelView *ancestors = &terms->ancestors;
    uint32_t count = ancestors->data_count;
    Words nodes = {0};
    Words families = {0};

    for (uint64_t l = 0; l < count; l++) {
        uint32_t member = NONE;

        for (uint32_t at = ancestors->start[l]; at < ancestors->start[l + 1]; at++) {
            if (rank_of[ancestors->items[at]] == NONE)
                continue;
            member = rank_of[ancestors->items[at]];
            VECTOR_PUSH(terms->work, nodes, l << 32 | (hierarchy->helper_count + member));
        }
        if (member != NONE)
            VECTOR_PUSH(terms->work, families, l << 32 | tops[member]);
        work_poll(work, 1 + ancestors->start[l + 1] - ancestors->start[l]);
    }
    LabelLinks links = links_of(work, nodes, count);
    hierarchy->nodes =
        (LabelView){count, hierarchy->node_count, hierarchy->names, links.start, links.items};
    links = links_of(work, families, count);
    hierarchy->families =
        (LabelView){count, hierarchy->node_count, hierarchy->names, links.start, links.items};
}

/* A lineage is known by the first data label that has it. */
static void find_lineages(Work *work, Work *scratch, Hierarchy *hierarchy)
{
    const LabelView *nodes = &hierarchy->nodes;
    uint32_t *lineage_of = NEW(work, uint32_t, nodes->data_count);
    Dictionary lists = {0};
    uint32_t *first_labels = NEW(scratch, uint32_t, nodes->data_count);

    for (uint32_t l = 0; l < nodes->data_count; l++) {
        Text list = {(const char *)(nodes->items + nodes->start[l]),
                     (nodes->start[l + 1] - nodes->start[l]) * sizeof(uint32_t)};
        uint32_t known = dictionary_count(&lists);
        uint32_t number = dictionary_add(scratch, &lists, list);

        if (number == known)
            first_labels[number] = l;
        lineage_of[l] = first_labels[number];
    }
    hierarchy->lineage_of = lineage_of;
}

Hierarchy hierarchy_create(Work *work, const Dataset *dataset, const Taxonomy *taxonomy,
                           bool of_edges, uint32_t min_count)
{
    Terms terms = {.work = work_begin_inner(work), .taxonomy = taxonomy};
    Indexes frequent = {0};
    Hierarchy hierarchy;

    collect_terms(&terms, of_edges ? &dataset->edge_labels : &dataset->vertex_labels);
    terms.depths = depths_of(&terms);

    const uint32_t *supports = label_supports(terms.work, dataset, &terms.ancestors, of_edges);
    uint32_t *rank_of = NEW(terms.work, uint32_t, terms.names.count);
    for (uint32_t term = 0; term < terms.names.count; term++) {
        rank_of[term] = NONE;
        if (supports[term] >= min_count)
            VECTOR_PUSH(terms.work, frequent, term);
    }
    sort_items(terms.work, frequent.items, frequent.count, sizeof(uint32_t), compare_terms, &terms);
    for (uint32_t rank = 0; rank < frequent.count; rank++)
        rank_of[frequent.items[rank]] = rank;

    make_views(work, &terms, rank_of, link_nodes(work, &terms, &frequent, rank_of, &hierarchy),
               &hierarchy);
    find_lineages(work, terms.work, &hierarchy);
    work_end(terms.work);
    return hierarchy;
}
