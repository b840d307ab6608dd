/*
 * Reads files of tagged lines.
 *
 * Whether a file lists every edge both ways is a property of the whole file: one graph whose edges
 * happen to pair up is a multigraph. So that rows can stream, a first pass settles it. That pass
 * ends at the first graph with an unpaired edge, which is nearly always the first graph.
 */
#include "format/listing.h"

typedef struct Pass {
    Listing listing;
    ListingGrammar grammar;
    const RecordSink *sink; /* NULL in the first pass */
    Mirroring mirroring;
} Pass;

bool listing_is_void(Text text)
{
    text = trim_start(text);
    return !text.length || text.bytes[0] == '#' || text.bytes[0] == '%' ||
           text_has_prefix(text, TEXT("//"));
}

bool listing_next(Listing *listing)
{
    Text line;

    if (listing->held) {
        listing->held = false;
        return true;
    }
    do {
        if (!lines_next(&listing->lines, &line))
            return false;
    } while (listing_is_void(line));
    listing->tag = take_word(&line);
    listing->letter = (char)(listing->tag.length == 1 ? lower_case(listing->tag.bytes[0]) : 0);
    listing->rest = line;
    return true;
}

/* Takes a text in double quotes off `rest`. In it, two quotes stand for one. */
static Text take_quoted(Listing *listing, Text *rest)
{
    char *bytes = NEW(listing->lines.work, char, rest->length);
    size_t length = 0;

    for (size_t at = 1; at < rest->length; at++) {
        if (rest->bytes[at] == '"' && (++at == rest->length || rest->bytes[at] != '"')) {
            *rest = text_from(*rest, at);
            return (Text){bytes, length};
        }
        bytes[length++] = rest->bytes[at];
    }
    lines_fail(&listing->lines, "the label has no closing quote");
}

/* The label that ends a line, before any comment. A # by itself is a label: the triple bond. */
static Text last_label(Listing *listing, Text text)
{
    Text rest = trim_start(text);
    bool quoted = text_has_prefix(rest, TEXT("\""));
    Text label = quoted ? take_quoted(listing, &rest) : take_word(&rest);

    if (!rest.length || listing_is_void(rest))
        return label;
    if (listing_is_void(text))
        return TEXT("");
    lines_fail_hint(&listing->lines, "Put a label with spaces in double quotes.",
                    "unexpected \"%.*s\" after the label", TEXT_SHOWN(trim(rest)));
}

void listing_add_vertex(Listing *listing)
{
    Text rest = listing->rest;
    Text key = take_word(&rest);

    if (!key.length)
        lines_fail(&listing->lines, "the vertex has no id");
    builder_add_vertex(&listing->builder, key, last_label(listing, rest));
}

static uint32_t take_end(Listing *listing, Text *rest)
{
    Text key = take_word(rest);

    if (!key.length)
        lines_fail(&listing->lines, "an edge needs two vertex ids");
    uint32_t vertex = builder_find_vertex(&listing->builder, key);

    if (vertex == NONE)
        lines_fail(&listing->lines, "vertex \"%.*s\" has not been declared", TEXT_SHOWN(key));
    return vertex;
}

void listing_add_edge(Listing *listing)
{
    Text rest = listing->rest;
    uint32_t source = take_end(listing, &rest);
    uint32_t target = take_end(listing, &rest);

    builder_add_edge(&listing->builder, source, target, last_label(listing, rest));
}

static void hand_over(Pass *pass)
{
    Listing *listing = &pass->listing;

    if (pass->mirroring == MIRRORING_ALL)
        drop_mirrored_edges(&listing->builder);
    listing->record.graph = builder_graph(&listing->builder, listing->directed);
    pass->sink->take(pass->sink->context, &listing->record);
}

static void run_pass(Work *work, void *argument)
{
    Pass *pass = argument;
    Listing *listing = &pass->listing;
    WorkMark mark = work_mark(work);

    for (int64_t position = 1; pass->sink || pass->mirroring != MIRRORING_BROKEN; position++) {
        builder_clear(&listing->builder);
        work_release(work, mark);
        listing->record = (Record){.id = position};
        if (!pass->grammar(listing))
            return;
        if (pass->sink) {
            hand_over(pass);
        } else {
            Mirroring mirroring = mirroring_of(&listing->builder);

            pass->mirroring = GREATEST(pass->mirroring, mirroring);
        }
    }
}

void listing_read(Work *work, const char *format, ListingGrammar grammar, Text content,
                  bool directed, const RecordSink *sink)
{
    Work *inner = work_begin_inner(work);
    Lines start = {.work = inner, .format = format, .rest = content};
    Pass pass = {
        .listing = {.lines = start, .directed = directed, .builder = {.work = inner}},
        .grammar = grammar,
    };

    if (!directed)
        lines_run(&pass.listing.lines, run_pass, &pass);
    if (pass.mirroring == MIRRORING_ALL && sink->notice)
        sink->notice(
            sink->context,
            "the input lists every edge in both directions, so each pair is read as one edge");
    pass.listing.lines = start;
    pass.listing.held = false;
    pass.sink = sink;
    lines_run(&pass.listing.lines, run_pass, &pass);
    work_end(inner);
}
