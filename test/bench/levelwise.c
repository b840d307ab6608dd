/*
 * The oracle as a program: the baseline of mine_topological.
 *
 * Usage: levelwise MIN_COUNT MIN_INNER MAX_INNER MAX_EDGES INPUT OUTPUT
 * INPUT has the text form of one graph on each line. MAX_EDGES is 0 for no limit. OUTPUT gets the
 * patterns in gSpan's format, each after a line "# support".
 */
#include <stdio.h>
#include <stdlib.h>

#include "format/graph_text.h"
#include "support/check.h"
#include "support/oracle.h"

static Dataset read_graphs(Work *work, const char *path)
{
    FILE *file = fopen(path, "r");
    Dataset dataset = {0};
    char *line = NULL;
    size_t capacity = 0;

    CHECK_THAT(file, "cannot read %s", path);
    for (int64_t id = 1; getline(&line, &capacity, file) > 0; id++) {
        Work *inner = work_begin_inner(work);
        Graph graph = graph_parse(inner, text_of(line));

        dataset_add(work, &dataset, &graph, id, false);
        work_end(inner);
    }
    free(line);
    fclose(file);
    return dataset;
}

static void write_patterns(const Oracle *oracle, const char *path)
{
    FILE *file = fopen(path, "w");
    const Text *labels = oracle->data.vertex_labels.names.texts.items;

    CHECK_THAT(file, "cannot write %s", path);
    for (size_t i = 0; i < oracle->findings.count; i++) {
        const Pattern *pattern = &oracle->findings.items[i]->pattern;

        fprintf(file, "# %u\nt # %zu\n", oracle->findings.items[i]->support, i);
        for (uint32_t v = 0; v < pattern->vertex_count; v++)
            fprintf(file, "v %u %.*s\n", v, TEXT_SHOWN(labels[pattern->labels[v]]));
        for (uint32_t e = 0; e < pattern->edge_count; e++)
            fprintf(file, "e %u %u\n", pattern->edges[e].source, pattern->edges[e].target);
    }
    CHECK(fclose(file) == 0);
}

int main(int argc, char **argv)
{
    CHECK_THAT(argc == 7, "usage: levelwise MIN_COUNT MIN_INNER MAX_INNER MAX_EDGES INPUT OUTPUT");
    Work *work = check_work();
    PathRules paths = {.min_inner = atoi(argv[2]), .max_inner = atoi(argv[3])};
    MineRequest request = {.paths = &paths, .min_count = atoi(argv[1]), .max_edges = atoi(argv[4])};
    Dataset dataset = read_graphs(work, argv[5]);
    const Oracle *oracle = oracle_mine(work, &dataset, &request, 0);

    CHECK_THAT(oracle->complete, "a pattern has more than %d edges", PATTERN_EDGES);
    write_patterns(oracle, argv[6]);
    work_end(work);
    return 0;
}
