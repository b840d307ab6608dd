/*
 * Reads files of tagged lines.
 *
 * Whether a file lists every edge both ways is a property of the whole file: one graph whose edges
 * happen to pair up is a multigraph. So that rows can stream, a first pass settles it. That pass
 * ends at the first graph with an unpaired edge, which is nearly always the first graph.
 */
#include "format/listing.h"

#include "format/mirror.h"

typedef struct Pass {
    Listing listing;
    ListingGrammar grammar;
    const RecordSink *sink; /* NULL in the first pass */
    bool has_pairs;
    bool has_singles;
} Pass;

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
    } while (is_blank_or_comment(line));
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

    if (!rest.length || is_blank_or_comment(rest))
        return label;
    if (is_blank_or_comment(text))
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

/* Most files count their vertices from 0 or 1, and then the key says where to look. */
static uint32_t find_vertex(const GraphBuilder *builder, Text key)
{
    const Text *keys = builder->keys.texts.items;
    size_t count = builder->keys.texts.count;
    size_t guess = 0;

    for (size_t i = 0; i < key.length; i++)
        guess = guess * 10 + (size_t)(key.bytes[i] - '0');
    guess -= count && keys[0].bytes[0] == '1';
    return guess < count && text_equal(keys[guess], key) ? (uint32_t)guess
                                                         : builder_find_vertex(builder, key);
}

static uint32_t take_end(Listing *listing, Text *rest)
{
    Text key = take_word(rest);

    if (!key.length)
        lines_fail(&listing->lines, "an edge needs two vertex ids");
    uint32_t vertex = find_vertex(&listing->builder, key);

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

static bool is_mirrored(const Pass *pass)
{
    return pass->has_pairs && !pass->has_singles;
}

static void survey(Pass *pass)
{
    const GraphBuilder *builder = &pass->listing.builder;
    Pairing pairing = pairing_of(builder->work, builder->edges.items, builder->edges.count);

    pass->has_pairs |= pairing.pairs > 0;
    pass->has_singles |= pairing.singles > 0;
}

static void hand_over(Pass *pass)
{
    Listing *listing = &pass->listing;
    GraphBuilder *builder = &listing->builder;

    if (is_mirrored(pass))
        builder->edges.count =
            drop_mirrored_edges(builder->work, builder->edges.items, builder->edges.count);
    listing->record.graph = builder_graph(builder, listing->directed);
    pass->sink->take(pass->sink->context, &listing->record);
}

static void run_pass(Work *work, void *argument)
{
    Pass *pass = argument;
    Listing *listing = &pass->listing;
    WorkMark mark = work_mark(work);

    for (int64_t position = 1; pass->sink || !pass->has_singles; position++) {
        builder_clear(&listing->builder);
        work_release(work, mark);
        listing->record = (Record){.id = position};
        if (!pass->grammar(listing))
            return;
        if (pass->sink)
            hand_over(pass);
        else
            survey(pass);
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
    if (is_mirrored(&pass) && sink->notice)
        sink->notice(
            sink->context,
            "the input lists every edge in both directions, so each pair is read as one edge");
    pass.listing.lines = start;
    pass.listing.held = false;
    pass.sink = sink;
    lines_run(&pass.listing.lines, run_pass, &pass);
    work_end(inner);
}
