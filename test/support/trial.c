/* The seeds, the notes, and what the trials of all miners draw and check alike. */
#include "support/trial.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/bits.h"
#include "format/graph_text.h"
#include "graph/builder.h"
#include "graph/packed.h"
#include "support/check.h"

#define ORACLE_STEPS 4000000
#define HANG_SECONDS 600 /* turns a trial that never ends into a failure with a seed */

/* What the child leaves for the parent. */
typedef struct Notes {
    uint64_t seed;
    size_t length;
    char text[1 << 20];
} Notes;

static Notes *notes; /* NULL while notes are printed at once */

void trial_note(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (notes) {
        size_t room = sizeof notes->text - notes->length;
        size_t length = (size_t)vsnprintf(notes->text + notes->length, room, format, arguments);

        notes->length += LEAST(length, room - 1);
    } else {
        vfprintf(stderr, format, arguments);
    }
    va_end(arguments);
}

static void run_seed(TrialBody body, uint64_t seed)
{
    Work *work = check_work();
    uint64_t random = hash_mix(seed);

    if (notes) {
        notes->seed = seed;
        notes->length = 0;
    }
    body(work, &random);
    work_end(work);
}

static void run_in_child(const char *name, TrialBody body, uint64_t first, uint64_t count)
{
    int status = 0;

    notes = mmap(NULL, sizeof *notes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(notes != MAP_FAILED);
    fflush(NULL);
    pid_t child = fork();

    if (child == 0) {
        for (uint64_t seed = first; seed < first + count; seed++) {
            alarm(HANG_SECONDS);
            run_seed(body, seed);
        }
        exit(0);
    }
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    CHECK_THAT(status == 0, "the trial was:\n%.*snot ok - %s %" PRIu64, (int)notes->length,
               notes->text, name, notes->seed);
}

void trials_run(int argc, char **argv, uint32_t count, TrialBody body)
{
    uint64_t first = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    uint64_t trials = argc > 2 ? strtoull(argv[2], NULL, 10) : argc > 1 ? 1 : count;

    if (trials == 1)
        run_seed(body, first);
    else
        run_in_child(argv[0], body, first, trials);
    printf("ok - %s %" PRIu64 " %" PRIu64 "\n", argv[0], first, trials);
}

void trial_run_extra(int argc, const char *name, TrialBody body)
{
    if (argc > 1)
        return;
    run_in_child(name, body, 1, 1);
    printf("ok - %s\n", name);
}

static const char *graph_text(Work *work, const Graph *graph)
{
    TextBuffer text = {0};

    graph_print(work, graph, &text);
    buffer_add_char(work, &text, '\0');
    return text.items;
}

const char *trial_row_text(Trial *trial, const PatternRow *row)
{
    Graph graph = graph_unpack(trial->work, row->pattern);

    return graph_text(trial->work, &graph);
}

Graph trial_finding_graph(Trial *trial, const Finding *finding)
{
    const OracleData *data = &trial->oracle->data;
    const Pattern *pattern = &finding->pattern;
    GraphBuilder builder = {.work = trial->work};
    char digits[KEY_DIGITS];

    for (uint32_t v = 0; v < pattern->vertex_count; v++)
        builder_add_vertex(&builder, graph_key(&(Graph){0}, v, digits),
                           data->vertex_labels.names.texts.items[pattern->labels[v]]);
    for (const Edge *edge = pattern->edges; edge < pattern->edges + pattern->edge_count; edge++)
        builder_add_edge(&builder, edge->source, edge->target,
                         data->edge_labels.names.texts.items[edge->label]);
    return builder_graph(&builder, pattern->directed);
}

const char *trial_finding_text(Trial *trial, const Finding *finding)
{
    Graph graph = trial_finding_graph(trial, finding);

    return graph_text(trial->work, &graph);
}

Trial trial_begin(Work *work, uint64_t *random, InputKind kind)
{
    Trial trial = {.work = work, .random = random, .input = random_input(work, random, kind)};
    uint32_t count = trial.input.graph_count;
    uint32_t share = (uint32_t[]){1, 2, 2, 3, 3, 4, 6, 6}[random_below(random, 8)];

    trial.dataset = input_dataset(work, &trial.input, NULL);
    trial.request.min_count = random_between(random, 1, count / share + 1);
    trial.request.max_edges = one_in(random, 3) ? random_between(random, 1, 6) : 0;
    if (kind == INPUT_DENSE)
        trial.request.max_edges = random_between(random, 3, 4);
    for (uint32_t g = 0; g < count; g++)
        trial_note("graph %u (%c): %s\n", g, trial.input.positive[g] ? '+' : '-',
                   graph_text(work, &trial.input.graphs[g]));
    return trial;
}

static const Taxonomy *noted_taxonomy(Trial *trial, const char *name, uint32_t label_count)
{
    const Taxonomy *taxonomy = random_taxonomy(trial->work, trial->random, label_count);
    const LabelLinks *parents = &taxonomy->parents;

    trial_note("%s:", name);
    for (uint32_t label = 0; label < taxonomy->label_count; label++) {
        const char *comma = label ? "," : "";

        if (parents->start[label] == parents->start[label + 1])
            trial_note("%s \"%.*s\"", comma, TEXT_SHOWN(taxonomy->labels[label]));
        for (uint32_t i = parents->start[label]; i < parents->start[label + 1]; i++, comma = ",")
            trial_note("%s \"%.*s\" < \"%.*s\"", comma, TEXT_SHOWN(taxonomy->labels[label]),
                       TEXT_SHOWN(taxonomy->labels[parents->items[i]]));
    }
    trial_note("\n");
    return taxonomy;
}

void trial_add_taxonomies(Trial *trial, bool of_vertices, bool of_edges)
{
    if (of_vertices)
        trial->request.taxonomy =
            noted_taxonomy(trial, "taxonomy", trial->input.vertex_label_count);
    if (of_edges)
        trial->request.edge_taxonomy =
            noted_taxonomy(trial, "edge_taxonomy", trial->input.edge_label_count);
}

/* What the arbitrary functions of a trial's paths depend on. */
typedef struct PathChoices {
    uint64_t salt;
    bool directed;
} PathChoices;

static uint64_t hash_texts(uint64_t hash, const Text *texts, uint32_t count, bool reversed)
{
    for (uint32_t i = 0; i < count; i++) {
        Text text = texts[reversed ? count - 1 - i : i];

        hash = hash_combine(hash, hash_bytes(text.bytes, text.length));
    }
    return hash;
}

/* Admits half of all sequences, and often only one of the two readings of a path. */
static bool admit_some(void *context, const LabelPath *path)
{
    const PathChoices *choices = context;

    return hash_texts(choices->salt, path->vertex_labels, path->edge_count + 1, false) % 2;
}

static uint64_t hash_reading(const PathChoices *choices, const LabelPath *path, bool reversed)
{
    uint64_t hash = hash_texts(choices->salt, path->edge_labels, path->edge_count, reversed);

    return hash_texts(hash, path->vertex_labels, path->edge_count + 1, reversed);
}

/* Rejects a fifth of all sequences. On undirected data, both readings get the same answer. */
static bool label_some(void *context, const LabelPath *path, Text *label)
{
    const PathChoices *choices = context;
    uint64_t hash = hash_reading(choices, path, false);

    if (!choices->directed)
        hash = hash_mix(hash + hash_reading(choices, path, true));
    *label = hash % 5 < 3 ? TEXT("near") : TEXT("far");
    return hash % 5 < 4;
}

void trial_add_paths(Trial *trial)
{
    uint64_t *random = trial->random;
    PathChoices *choices = NEW(trial->work, PathChoices, 1);
    PathRules *rules = NEW_ZERO(trial->work, PathRules, 1);

    *choices = (PathChoices){random_next(random), trial->dataset->directed};
    rules->context = choices;
    rules->max_inner = random_between(random, 0, one_in(random, 4) ? 6 : 3);
    rules->min_inner =
        one_in(random, 2) ? random_between(random, 0, LEAST(rules->max_inner, 2)) : 0;
    rules->chain_edge = label_name(trial->work, one_in(random, 4));
    rules->admits = one_in(random, 4) ? admit_some : NULL;
    rules->label = one_in(random, 5) ? label_some : NULL;
    rules->relabel = rules->label ? RELABEL_NONE : (Relabel)random_below(random, 3);
    trial->request.paths = rules;
    trial_note("min_inner %u, max_inner %u, relabel %s, chain_edge \"%.*s\"%s%s\n",
               rules->min_inner, rules->max_inner,
               (const char *[]){"none", "length", "chain"}[rules->relabel],
               TEXT_SHOWN(rules->chain_edge), rules->admits ? ", admit_some" : "",
               rules->label ? ", label_some" : "");
}

void trial_consult_oracle(Trial *trial)
{
    MineRequest *request = &trial->request;

    trial->oracle = oracle_mine(trial->work, trial->dataset, request, ORACLE_STEPS);
    if (!trial->oracle->complete) {
        request->max_edges = trial->oracle->complete_edges;
        trial->oracle = oracle_mine(trial->work, trial->dataset, request, 0);
    }
    trial_note("min_count %u, max_edges %u: %zu frequent patterns\n", request->min_count,
               request->max_edges, trial->oracle->findings.count);
}

Control trial_control(Trial *trial)
{
    Kernel kernel = random_below(trial->random, KERNEL_COUNT);
    Control control = {.threads = random_between(trial->random, 1, 3)};

    control.occurrence_cap = (uint32_t[]){0, 0, 1, 3}[random_below(trial->random, 4)];
    kernel_limit(kernel);
    trial_note("    threads %u, occurrence_cap %u, kernel %d\n", control.threads,
               control.occurrence_cap, kernel);
    return control;
}

uint32_t trial_check_row(Trial *trial, const PatternRow *row)
{
    WorkMark mark = work_mark(trial->work);
    Graph graph = graph_unpack(trial->work, row->pattern);
    Pattern pattern = oracle_pattern_of(trial->oracle, &graph);
    uint32_t index = oracle_find(trial->oracle, &pattern);

    work_release(trial->work, mark);
    CHECK_THAT(index != NONE, "%s is reported with support %u, but is not a frequent pattern",
               trial_row_text(trial, row), row->support);
    const Finding *finding = trial->oracle->findings.items[index];

    CHECK_THAT(row->support == finding->support, "%s has support %u, not %u",
               trial_row_text(trial, row), finding->support, row->support);
    for (uint32_t i = 0; row->graphs && i < row->support; i++)
        CHECK_THAT(row->graphs[i] == finding->graphs[i], "graphs[%u] of %s is %u, not %u", i,
                   trial_row_text(trial, row), finding->graphs[i], row->graphs[i]);
    return index;
}

PatternRow trial_copy_row(Work *work, const PatternRow *row)
{
    return (PatternRow){text_copy(work, row->pattern), row->support,
                        row->graphs ? work_copy(work, row->graphs, row->support, sizeof(uint32_t))
                                    : NULL};
}
