/* Any text fails, or gives a graph whose output reads back to the same output. */
#include "format/graph_text.h"
#include "fuzz/driver.h"

static void parse(Work *work, Text input)
{
    TextBuffer first = {0};
    TextBuffer second = {0};

    /* The server never passes a NUL. */
    input.length = strnlen(input.bytes, input.length);

    Graph graph = graph_parse(work, input);

    check_graph(work, &graph);
    graph_print(work, &graph, &first);

    Work *unfailing = check_work();

    graph = graph_parse(unfailing, buffer_text(&first));
    graph_print(unfailing, &graph, &second);
    CHECK(text_equal(buffer_text(&first), buffer_text(&second)));
    work_end(unfailing);
}

FUZZ_TARGET(parse)
