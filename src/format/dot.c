/*
 * Writes DOT. Nodes are named by their keys. Every name and label is a quoted string, in which
 * nothing is left that Graphviz would take for an escape sequence or an entity.
 */
#include "format/dot.h"

#include "format/markup.h"

/* Graphviz refuses a string of 16 kB, but joins shorter ones. */
#define PIECE_BYTES 4000

typedef struct DotWriter {
    Work *work;
    const Graph *graph;
    bool utf8;
    TextBuffer *out;
} DotWriter;

/* In other encodings than UTF-8, only an ASCII byte is known to start a character. */
static bool starts_character(const DotWriter *writer, unsigned char byte)
{
    return byte < 0x80 || (writer->utf8 && byte >= 0xc0);
}

static void add_string(const DotWriter *writer, Text text)
{
    Work *work = writer->work;
    TextBuffer *out = writer->out;
    size_t piece_start = out->count;

    buffer_add_char(work, out, '"');
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = text.bytes[i];

        if (out->count - piece_start >= PIECE_BYTES && starts_character(writer, byte)) {
            buffer_add(work, out, TEXT("\" + \""));
            piece_start = out->count;
        }
        if (byte == '"' || byte == '\\')
            buffer_printf(work, out, "\\%c", byte);
        else if (byte == '\n')
            buffer_add(work, out, TEXT("\\n"));
        else if (byte == '&')
            buffer_add(work, out, TEXT("&amp;"));
        else if (byte < 0x80 && visible_character(byte) != byte)
            buffer_printf(work, out, "&#%u;", visible_character(byte));
        else
            buffer_add_char(work, out, (char)byte);
    }
    buffer_add_char(work, out, '"');
    work_poll(work, 16 + 4 * text.length);
}

static void add_node(const DotWriter *writer, const char *before, uint32_t vertex)
{
    char digits[KEY_DIGITS];

    buffer_add(writer->work, writer->out, text_of(before));
    add_string(writer, graph_key(writer->graph, vertex, digits));
}

static void end_statement(const DotWriter *writer, Text label)
{
    if (label.length) {
        buffer_add(writer->work, writer->out, TEXT(" [label="));
        add_string(writer, label);
        buffer_add_char(writer->work, writer->out, ']');
    }
    buffer_add(writer->work, writer->out, TEXT(";\n"));
}

void dot_write(Work *work, const Graph *graph, bool utf8, TextBuffer *out)
{
    const DotWriter writer = {work, graph, utf8, out};

    buffer_add(work, out, graph->directed ? TEXT("digraph {\n") : TEXT("graph {\n"));
    for (uint32_t v = 0; v < graph->vertex_count; v++) {
        add_node(&writer, "  ", v);
        end_statement(&writer, graph_vertex_label(graph, v));
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        add_node(&writer, "  ", graph->edges[e].source);
        add_node(&writer, graph->directed ? " -> " : " -- ", graph->edges[e].target);
        end_statement(&writer, graph->labels[graph->edges[e].label]);
    }
    buffer_add_char(work, out, '}');
}
