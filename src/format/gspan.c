/*
 * The format of gSpan, Gaston, gBolt and SPMF:
 *
 *   t # ID                  starts a graph; "t # -1" marks the end of a file
 *   v KEY LABEL
 *   e SOURCE TARGET LABEL
 *
 * Miners write patterns in it too, with supports and lists of graphs, which are passed over.
 */
#include "format/listing.h"

#define END_MARK (-1)

static bool is_miner_remark(const Listing *listing)
{
    static const char *const tags[] = {"x", "x:", "parent", "parent:", "support:", "where:"};

    for (size_t i = 0; i < sizeof tags / sizeof *tags; i++) {
        if (text_is(listing->tag, tags[i]))
            return true;
    }
    return listing->tag.bytes[0] == '@' || text_has_prefix(listing->tag, TEXT("---"));
}

static bool is_header(const Listing *listing)
{
    return lower_case(listing->tag.bytes[0]) == 't' &&
           (listing->tag.length == 1 || listing->tag.bytes[1] == '#');
}

/* The id in "t # 3", "t #3", "t 3" or "t # 3 * 12". */
static int64_t header_id(const Listing *listing)
{
    const char *start = listing->tag.bytes + 1;
    Text rest = trim_start((Text){start, listing->tag.length - 1 + listing->rest.length});
    int64_t id;

    rest = text_from(rest, text_has_prefix(rest, TEXT("#")));
    Text word = take_word(&rest);

    if (!parse_integer(word, &id))
        lines_fail(&listing->lines, "the graph's id must be an integer, not \"%.*s\"",
                   TEXT_SHOWN(word));
    return id;
}

/* Goes on past an end mark, since files get joined end to end. */
static bool find_header(Listing *listing)
{
    while (listing_next(listing)) {
        if (is_header(listing)) {
            listing->record.id = header_id(listing);
            if (listing->record.id != END_MARK)
                return true;
        } else if (!is_miner_remark(listing)) {
            lines_fail(&listing->lines, "expected \"t # id\" to start a graph, found \"%.*s\"",
                       TEXT_SHOWN(listing->tag));
        }
    }
    return false;
}

static bool read_graph(Listing *listing)
{
    if (!find_header(listing))
        return false;
    while (!listing->held && listing_next(listing)) {
        if (listing->letter == 'v')
            listing_add_vertex(listing);
        else if (listing->letter == 'e')
            listing_add_edge(listing);
        else if (is_header(listing))
            listing->held = true;
        else if (!is_miner_remark(listing))
            lines_fail(&listing->lines, "a line must start with t, v or e, not \"%.*s\"",
                       TEXT_SHOWN(listing->tag));
    }
    return true;
}

void read_gspan(Work *work, Text content, bool directed, const RecordSink *sink)
{
    listing_read(work, "gSpan", read_graph, content, directed, sink);
}
