/* Any bytes fail, or give a graph that equals what its text form reads back to. */
#include "format/graph_text.h"
#include "fuzz/driver.h"
#include "graph/order.h"
#include "graph/packed.h"
#include "graph/validate.h"

static void parse(Work *work, Text input)
{
    Graph graph = graph_unpack(work, input);
    TextBuffer text = {0};

    graph_validate(work, &graph);
    graph_print(work, &graph, &text);

    Graph parsed = graph_parse(work, buffer_text(&text));

    CHECK(parsed.label_count == graph.label_count);
    CHECK(graph_compare(work, &graph, &parsed) == 0);
}

FUZZ_TARGET(parse)
