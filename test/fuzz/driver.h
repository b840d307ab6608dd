/*
 * What the fuzz targets share. A target is
 *
 *   static void parse(Work *work, Text input) { ... }
 *   FUZZ_TARGET(parse)
 *
 * `parse` may fail through the work. A crash, a sanitizer's finding or a failed CHECK is a bug.
 */
#ifndef GGPM_TEST_FUZZ_DRIVER_H
#define GGPM_TEST_FUZZ_DRIVER_H

#include "base/dictionary.h"
#include "graph/graph.h"
#include "support/check.h"

#define FUZZ_BUDGET (64 << 20)

#define FUZZ_TARGET(parse)                                                                         \
    int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);                                  \
    int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)                                   \
    {                                                                                              \
        fuzz_run(parse, (Text){size ? (const char *)data : "", size});                             \
        return 0;                                                                                  \
    }

typedef struct FuzzCall {
    void (*parse)(Work *work, Text input);
    Text input;
} FuzzCall;

static inline void fuzz_call(Work *work, void *argument)
{
    const FuzzCall *call = argument;

    call->parse(work, call->input);
}

static inline void fuzz_run(void (*parse)(Work *, Text), Text input)
{
    Work *work = work_begin(FUZZ_BUDGET, NULL);
    Failure failure;

    CHECK(work);
    CHECK(work_try(work, fuzz_call, &(FuzzCall){parse, input}, &failure) || failure.message[0]);
    work_end(work);
}

static inline void check_names(Work *work, const Text *names, uint32_t count)
{
    Dictionary seen = {0};

    for (uint32_t i = 0; i < count; i++) {
        CHECK(names[i].length <= MAX_LABEL_BYTES && !memchr(names[i].bytes, 0, names[i].length));
        CHECK(dictionary_add(work, &seen, names[i]) == i);
    }
    dictionary_free(work, &seen);
}

/* Checks what graph.h promises of a graph. */
static inline void check_graph(Work *work, const Graph *graph)
{
    bool *used = NEW_ZERO(work, bool, graph->label_count);

    CHECK(graph->edge_count || !graph->directed);
    check_names(work, graph->labels, graph->label_count);
    check_names(work, graph->keys, graph->keys ? graph->vertex_count : 0);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        CHECK(graph->vertex_labels[v] < graph->label_count);
        used[graph->vertex_labels[v]] = true;
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];

        CHECK(GREATEST(edge.source, edge.target) < graph->vertex_count);
        CHECK(edge.label < graph->label_count);
        used[edge.label] = true;
    }
    CHECK(!memchr(used, false, graph->label_count));
}

#endif
