/*
 * Walks each graph's simple paths once, and asks the rules about each. An undirected path is kept
 * from its lower end.
 */
#include "search/paths.h"

#include "base/team.h"

#define MAX_PATH_EDGES (MAX_INNER + 1)

struct Contractor {
    Work *work;
    PathRules rules;
    Dictionary
        words; /* every label that went in or came out; sequences are made of their numbers */
    Dictionary admit_sequences;
    Indexes admit_verdicts;
    Dictionary label_sequences;
    Indexes label_verdicts; /* a word, or NONE */
};

typedef struct PathWalk {
    Work *work;
    Work *scratch;
    Contractor *contractor;
    const PathRules *rules;
    const Dataset *source;
    Dataset *result;
    const uint32_t *vertex_words; /* by the source's labels */
    const uint32_t *edge_words;
    uint32_t length_labels[MAX_INNER + 1]; /* in the result */
    uint32_t chain_edge;                   /* in the source */
    bool skips_detours;
    const LabelView *ends;
    TextBuffer name;

    const DataGraph *graph;
    Incidence incidence;
    uint32_t *places; /* of each vertex on the path, or NONE */
    uint32_t vertices[MAX_PATH_EDGES + 1];
    uint32_t edges[MAX_PATH_EDGES];
    VECTOR(Edge) paths;
    Indexes inner_start;
    Indexes inner;
} PathWalk;

/* A path's labels in both of the forms that are needed. */
typedef struct Spelling {
    uint32_t words[2 * MAX_PATH_EDGES + 1]; /* of the vertices, and then of the edges */
    Text texts[2 * MAX_PATH_EDGES + 1];
    LabelPath path;
} Spelling;

Contractor *contractor_create(Work *work, const PathRules *rules)
{
    Contractor *contractor = NEW_ZERO(work, Contractor, 1);

    contractor->work = work_begin_inner(work);
    contractor->rules = *rules;
    return contractor;
}

static void spell(const PathWalk *walk, uint32_t length, bool reversed, Spelling *spelling)
{
    const DataGraph *graph = walk->graph;

    for (uint32_t i = 0; i <= length; i++)
        spelling->words[i] =
            walk->vertex_words[graph->vertex_labels[walk->vertices[reversed ? length - i : i]]];
    for (uint32_t i = 0; i < length; i++)
        spelling->words[length + 1 + i] =
            walk->edge_words[graph->edges[walk->edges[reversed ? length - 1 - i : i]].label];
    for (uint32_t i = 0; i <= 2 * length; i++)
        spelling->texts[i] = walk->contractor->words.texts.items[spelling->words[i]];
    spelling->path = (LabelPath){length, spelling->texts, spelling->texts + length + 1};
}

/* Files a verdict under its sequence. Both tables grow together, or neither does. */
static uint32_t remember(Contractor *contractor, Dictionary *sequences, Indexes *verdicts,
                         Text sequence, uint32_t verdict)
{
    VECTOR_RESERVE(contractor->work, *verdicts, dictionary_count(sequences) + 1);
    return verdicts->items[dictionary_add(contractor->work, sequences, sequence)] = verdict;
}

static bool is_admitted(const PathWalk *walk, uint32_t length, bool reversed)
{
    Contractor *contractor = walk->contractor;
    Spelling spelling;

    spell(walk, length, reversed, &spelling);
    Text sequence = {(const char *)spelling.words, (length + 1) * sizeof(uint32_t)};
    uint32_t known = dictionary_find(&contractor->admit_sequences, sequence);

    if (known != NONE)
        return contractor->admit_verdicts.items[known];
    return remember(contractor, &contractor->admit_sequences, &contractor->admit_verdicts, sequence,
                    walk->rules->admits(walk->rules->context, &spelling.path));
}

/* The word that the user's function gives the path, or NONE. */
static uint32_t ask_for_label(const PathWalk *walk, uint32_t length, bool reversed)
{
    Contractor *contractor = walk->contractor;
    Spelling spelling;
    Text label;

    spell(walk, length, reversed, &spelling);
    Text sequence = {(const char *)spelling.words, (2 * length + 1) * sizeof(uint32_t)};
    uint32_t known = dictionary_find(&contractor->label_sequences, sequence);

    if (known != NONE)
        return contractor->label_verdicts.items[known];
    bool counts = walk->rules->label(walk->rules->context, &spelling.path, &label);
    if (counts && label.length > MAX_LABEL_BYTES)
        work_fail(walk->work, FAIL_LIMIT,
                  "relabel_with returned a label of %zu bytes, and the limit is %d", label.length,
                  MAX_LABEL_BYTES);
    return remember(contractor, &contractor->label_sequences, &contractor->label_verdicts, sequence,
                    counts ? dictionary_add(contractor->work, &contractor->words, label) : NONE);
}

static uint32_t label_by_function(PathWalk *walk, uint32_t length)
{
    uint32_t word = ask_for_label(walk, length, false);

    if (!walk->source->directed && word != ask_for_label(walk, length, true)) {
        walk->name.count = 0;
        for (uint32_t i = 0; i <= LEAST(length, 8); i++)
            buffer_printf(walk->scratch, &walk->name, " %.*s",
                          TEXT_SHOWN(walk->source->vertex_labels.texts
                                         .items[walk->graph->vertex_labels[walk->vertices[i]]]));
        work_fail_hint(
            walk->work, FAIL_ARGUMENT,
            "On undirected graphs the label must not depend on the end from which a path is read.",
            "relabel_with gives different answers for the path%.*s and its reverse",
            (int)walk->name.count, walk->name.items);
    }
    return word == NONE ? NONE
                        : dictionary_add(walk->work, &walk->result->edge_labels,
                                         walk->contractor->words.texts.items[word]);
}

static bool is_link(const PathWalk *walk, uint32_t vertex, uint32_t label)
{
    const uint32_t *start = walk->incidence.start + vertex;
    const Edge *edges = walk->graph->edges;

    return walk->graph->vertex_labels[vertex] == label && start[1] - start[0] == 2 &&
           edges[walk->incidence.edges[start[0]]].label == walk->chain_edge &&
           edges[walk->incidence.edges[start[0] + 1]].label == walk->chain_edge;
}

static uint32_t label_by_chain(PathWalk *walk, uint32_t length)
{
    uint32_t label = walk->graph->vertex_labels[walk->vertices[1]];

    if (length == 1)
        return dictionary_add(
            walk->work, &walk->result->edge_labels,
            walk->source->edge_labels.texts.items[walk->graph->edges[walk->edges[0]].label]);
    if (is_link(walk, walk->vertices[0], label) || is_link(walk, walk->vertices[length], label))
        return NONE;
    walk->name.count = 0;
    buffer_add(walk->scratch, &walk->name, TEXT("chain:"));
    buffer_add(walk->scratch, &walk->name, walk->source->vertex_labels.texts.items[label]);
    if (walk->name.count > MAX_LABEL_BYTES)
        work_fail(walk->work, FAIL_LIMIT, "the label of a chain is longer than %d bytes",
                  MAX_LABEL_BYTES);
    return dictionary_add(walk->work, &walk->result->edge_labels, buffer_text(&walk->name));
}

static void name_lengths(PathWalk *walk)
{
    for (uint32_t inner = 0; inner <= walk->rules->max_inner; inner++) {
        TextBuffer name = {0};

        if (walk->rules->relabel == RELABEL_LENGTH)
            buffer_printf(walk->scratch, &name, "%u", inner);
        walk->length_labels[inner] =
            dictionary_add(walk->work, &walk->result->edge_labels, buffer_text(&name));
    }
}

static bool follows_chains(const PathRules *rules)
{
    return rules->relabel == RELABEL_CHAIN && !rules->label;
}

static bool can_be_end(const PathWalk *walk, uint32_t vertex)
{
    uint32_t label = walk->graph->vertex_labels[vertex];

    return !walk->ends || walk->ends->start[label] < walk->ends->start[label + 1];
}

/* The label in the result of the path so far, or NONE if it does not count. */
static uint32_t label_path(PathWalk *walk, uint32_t length)
{
    const PathRules *rules = walk->rules;
    bool directed = walk->source->directed;

    if ((!directed && walk->vertices[0] > walk->vertices[length]) ||
        !can_be_end(walk, walk->vertices[length]))
        return NONE;
    if (length - 1 < rules->min_inner && !(length == 1 && follows_chains(rules)))
        return NONE;
    if (rules->admits && !is_admitted(walk, length, false) &&
        (directed || !is_admitted(walk, length, true)))
        return NONE;
    if (rules->label)
        return label_by_function(walk, length);
    return follows_chains(rules) ? label_by_chain(walk, length) : walk->length_labels[length - 1];
}

static void keep_path(PathWalk *walk, uint32_t length, uint32_t label)
{
    if (walk->inner.count > INT32_MAX || walk->paths.count == MAX_EDGES)
        work_fail_hint(walk->work, FAIL_LIMIT, "Lower max_inner, or give rules.",
                       "a graph has too many paths");
    VECTOR_PUSH(walk->scratch, walk->paths,
                (Edge){walk->vertices[0], walk->vertices[length], label});
    for (uint32_t i = 1; i < length; i++)
        VECTOR_PUSH(walk->scratch, walk->inner, walk->vertices[i]);
    VECTOR_PUSH(walk->scratch, walk->inner_start, (uint32_t)walk->inner.count);
}

/* Whether an edge reaches `vertex` from early on the path, and leaves enough inner vertices. */
static bool has_shortcut(const PathWalk *walk, uint32_t length, uint32_t vertex)
{
    work_poll(walk->work, walk->incidence.start[vertex + 1] - walk->incidence.start[vertex]);
    for (uint32_t i = walk->incidence.start[vertex]; i < walk->incidence.start[vertex + 1]; i++) {
        Edge edge = walk->graph->edges[walk->incidence.edges[i]];
        uint32_t place = walk->places[edge_other_end(edge, vertex)];

        if (place < length && place >= walk->rules->min_inner &&
            (!walk->source->directed || edge.target == vertex))
            return true;
    }
    return false;
}

/* Tries each way to go on from a path of `length` edges. */
static void walk_on(PathWalk *walk, uint32_t length)
{
    uint32_t last = walk->vertices[length];

    walk->places[last] = length;
    for (uint32_t i = walk->incidence.start[last]; i < walk->incidence.start[last + 1]; i++) {
        Edge edge = walk->graph->edges[walk->incidence.edges[i]];
        uint32_t next = edge_other_end(edge, last);

        work_poll(walk->work, 4 + length);
        if (walk->places[next] != NONE || (walk->source->directed && edge.source != last))
            continue;
        if (walk->skips_detours && length > walk->rules->min_inner &&
            has_shortcut(walk, length, next))
            continue;
        walk->edges[length] = walk->incidence.edges[i];
        walk->vertices[length + 1] = next;

        uint32_t label = label_path(walk, length + 1);
        if (label != NONE)
            keep_path(walk, length + 1, label);
        if (length < walk->rules->max_inner &&
            (!follows_chains(walk->rules) ||
             is_link(walk, next, walk->graph->vertex_labels[walk->vertices[1]])))
            walk_on(walk, length + 1);
    }
    walk->places[last] = NONE;
}

/* Edge labels that nothing looks at would only hide the graph's symmetry. */
static const DataGraph *without_edge_labels(Work *work, const DataGraph *graph)
{
    DataGraph *copy = work_copy(work, graph, 1, sizeof *graph);
    Edge *edges = work_copy(work, graph->edges, graph->edge_count, sizeof(Edge));

    for (uint32_t e = 0; e < graph->edge_count; e++)
        edges[e].label = 0;
    copy->edges = edges;
    return copy;
}

static DataGraph contract_graph(PathWalk *walk, const DataGraph *graph)
{
    Work *work = walk->work;
    WorkMark mark = work_mark(walk->scratch);
    DataGraph result = *graph;

    walk->graph = graph;
    walk->incidence =
        incidence_of(walk->scratch, graph->vertex_count, graph->edges, graph->edge_count);
    walk->places = memset(NEW(walk->scratch, uint32_t, graph->vertex_count), 0xff,
                          graph->vertex_count * sizeof(uint32_t));
    walk->paths.count = walk->inner_start.count = walk->inner.count = 0;
    VECTOR_PUSH(walk->scratch, walk->inner_start, 0);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        walk->vertices[0] = v;
        if (can_be_end(walk, v))
            walk_on(walk, 0);
    }
    work_release(walk->scratch, mark);
    result.edge_count = (uint32_t)walk->paths.count;
    result.edges = work_copy(work, walk->paths.items, walk->paths.count, sizeof(Edge));
    if (walk->rules->max_inner) {
        result.inner_start =
            work_copy(work, walk->inner_start.items, walk->inner_start.count, sizeof(uint32_t));
        result.inner = work_copy(work, walk->inner.items, walk->inner.count, sizeof(uint32_t));
        result.uncontracted = walk->rules->label || follows_chains(walk->rules)
                                  ? graph
                                  : without_edge_labels(work, graph);
    }
    return result;
}

static void contract_graphs(Work *lasting, Work *scratch, TeamLoop *loop, void *model)
{
    PathWalk walk = *(const PathWalk *)model;

    walk.work = lasting;
    walk.scratch = scratch;
    for (size_t g, end; team_take(loop, &g, &end);)
        for (; g < end; g++)
            walk.result->graphs.items[g] = contract_graph(&walk, &walk.source->graphs.items[g]);
}

static const uint32_t *words_of(PathWalk *walk, const Dictionary *labels)
{
    uint32_t *words = NEW(walk->scratch, uint32_t, dictionary_count(labels));

    for (uint32_t l = 0;
         (walk->rules->admits || walk->rules->label) && l < dictionary_count(labels); l++)
        words[l] = dictionary_add(walk->contractor->work, &walk->contractor->words,
                                  labels->texts.items[l]);
    return words;
}

Dataset *contract_paths(Work *work, Contractor *contractor, const Dataset *dataset,
                        ContractOptions options)
{
    const PathRules *rules = &contractor->rules;
    Dataset *result = NEW(work, Dataset, 1);
    PathWalk walk = {.work = work,
                     .scratch = work_begin_inner(work),
                     .contractor = contractor,
                     .rules = rules,
                     .source = dataset,
                     .result = result,
                     .ends = rules->label ? NULL : options.ends,
                     .skips_detours = !options.every_path && rules->relabel == RELABEL_NONE &&
                                      !rules->admits && !rules->label};

    *result = (Dataset){.vertex_labels = dataset->vertex_labels,
                        .directed = dataset->directed,
                        .has_edges = dataset->has_edges,
                        .contracted = true,
                        .max_inner = rules->max_inner};
    walk.vertex_words = words_of(&walk, &dataset->vertex_labels);
    walk.edge_words = words_of(&walk, &dataset->edge_labels);
    walk.chain_edge =
        follows_chains(rules) ? dictionary_find(&dataset->edge_labels, rules->chain_edge) : NONE;
    name_lengths(&walk);
    VECTOR_RESERVE(work, result->graphs, dataset->graphs.count);
    result->graphs.count = dataset->graphs.count;

    /* Other labels are made on the way, and the user's functions stay on this thread. */
    team_loop(work, rules->admits || rules->label || follows_chains(rules) ? 1 : options.threads,
              dataset->graphs.count, contract_graphs, &walk);
    work_end(walk.scratch);
    return result;
}
