/*
 * The node and edge lists of MoSS:
 *
 *   n KEY LABEL             or v
 *   e SOURCE TARGET LABEL   or d, if it is directed
 *   g NAME                  ends a graph
 *   x VALUE                 may follow; so may s, the statistics of a pattern, which is passed over
 */
#include "format/listing.h"

static void read_value(Listing *listing)
{
    Text rest = listing->rest;
    Text word = take_word(&rest);

    if (listing->record.value)
        lines_fail(&listing->lines, "the graph has a second value");
    if (!parse_real(word, &listing->value) || !is_blank_or_comment(rest))
        lines_fail(&listing->lines, "the value must be a number, not \"%.*s\"",
                   TEXT_SHOWN(trim(listing->rest)));
    listing->record.value = &listing->value;
}

static void read_line(Listing *listing)
{
    switch (listing->letter) {
    case 'n':
    case 'v':
        listing_add_vertex(listing);
        break;
    case 'd':
    case 'e':
        if (listing->letter == 'd' && !listing->directed)
            lines_fail_hint(&listing->lines, "Pass directed => true.", "the edge is directed");
        listing_add_edge(listing);
        break;
    case 'g':
        listing->name = trim(listing->rest);
        listing->record.name = &listing->name;
        break;
    case 'x':
        read_value(listing);
        break;
    case 's':
        break;
    default:
        lines_fail(&listing->lines, "a line must start with n, e, g or x, not \"%.*s\"",
                   TEXT_SHOWN(listing->tag));
    }
}

static bool read_graph(Listing *listing)
{
    const Record *record = &listing->record;

    while (listing_next(listing)) {
        listing->held = record->name && listing->letter != 'x' && listing->letter != 's';
        if (listing->held)
            break;
        read_line(listing);
    }
    if (!record->name && (record->value || listing->builder.vertex_labels.count))
        lines_fail(&listing->lines, "the input ends before the last graph's \"g\" line");
    return record->name != NULL;
}

void read_nel(Work *work, Text content, bool directed, const RecordSink *sink)
{
    listing_read(work, "NEL", read_graph, content, directed, sink);
}
