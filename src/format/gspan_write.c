/*
 * Vertices are numbered from 0, as other miners demand. An undirected edge starts at its lower end,
 * so that no reader takes two parallel edges for one that is listed both ways.
 */
#include "format/gspan_write.h"

#include <inttypes.h>

#include "format/decode.h"
#include "format/lines.h"

static void check_label(Work *work, Text label, bool utf8)
{
    for (size_t i = 0; i < label.length; i++) {
        bool breaks = label.bytes[i] == '\n' || label.bytes[i] == '\r';

        if (breaks || (utf8 && text_has_prefix(text_from(label, i), TEXT(UTF8_MARK))))
            work_fail_hint(work, FAIL_DATA, "Change the label with graph_relabel.",
                           "gSpan's format cannot hold the %s after \"%.*s\" in a label",
                           breaks ? "line break" : "byte-order mark",
                           TEXT_SHOWN(((Text){label.bytes, i})));
    }
    work_poll(work, 4 + 2 * label.length);
}

static void end_line(Work *work, TextBuffer *out, Text label)
{
    Text rest = label;
    bool quoted = take_word(&rest).length < label.length || text_has_prefix(label, TEXT("\""));

    if (label.length)
        buffer_add(work, out, quoted ? TEXT(" \"") : TEXT(" "));
    for (size_t i = 0; i < label.length; i++) {
        if (quoted && label.bytes[i] == '"')
            buffer_add_char(work, out, '"');
        buffer_add_char(work, out, label.bytes[i]);
    }
    buffer_add(work, out, quoted ? TEXT("\"\n") : TEXT("\n"));
    work_poll(work, 32 + 2 * label.length);
}

void gspan_write(Work *work, const Graph *graph, int64_t id, bool utf8, TextBuffer *out)
{
    if (id == -1)
        work_fail(work, FAIL_ARGUMENT,
                  "id can be any number but -1, which marks the end of a file");
    for (uint32_t label = 0; label < graph->label_count; label++)
        check_label(work, graph->labels[label], utf8);

    buffer_printf(work, out, "t # %" PRId64 "\n", id);
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        buffer_printf(work, out, "v %u", v);
        end_line(work, out, graph_vertex_label(graph, v));
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        Edge edge = graph->edges[e];
        uint32_t first = graph->directed ? edge.source : LEAST(edge.source, edge.target);

        buffer_printf(work, out, "e %u %u", first, edge_other_end(edge, first));
        end_line(work, out, graph->labels[edge.label]);
    }
}
