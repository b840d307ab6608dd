/*
 * An OBO file is a header and stanzas such as [Term], each made of lines
 *
 *   tag: value {modifiers} ! comment
 *
 * in any order. A backslash escapes the next character, or continues the line. Stanzas with one id
 * add up. Other stanzas than [Term], and tags that neither name a term nor place it, are skipped.
 */
#include "format/obo.h"

#include "format/lines.h"

typedef enum Stanza { HEADER, TERM, OTHER_STANZA } Stanza;

typedef struct OboReader {
    Work *work;
    Lines lines;
    Ontology ontology;
    TextBuffer joined;    /* a line with its continuations */
    TextBuffer unescaped; /* the value last asked for */
    bool has_header;
    bool has_version;
    uint32_t default_space;

    /* The stanza being read, whose id may come last. */
    Stanza stanza;
    Lines opening;
    uint32_t id;
    OboTerm term;
    size_t first_link;
} OboReader;

static const OboTerm unknown_term = {.name = {"", 0}, .space = NONE, .primary = NONE};

static bool is_continued(Text line)
{
    size_t backslashes = 0;

    while (backslashes < line.length && line.bytes[line.length - 1 - backslashes] == '\\')
        backslashes++;
    return backslashes % 2;
}

static Text join_continuations(OboReader *in, Text line)
{
    if (!is_continued(line))
        return line;
    for (in->joined.count = 0;;) {
        bool continued = is_continued(line);

        buffer_add(in->work, &in->joined, (Text){line.bytes, line.length - continued});
        if (in->joined.count > MAX_LINE_BYTES)
            work_fail(in->work, FAIL_LIMIT, "a line can have at most %d bytes", MAX_LINE_BYTES);
        if (!continued || !lines_next(&in->lines, &line))
            return buffer_text(&in->joined);
    }
}

/* Names have bare braces and exclamation marks too, so these count only where they stand apart. */
static Text without_trailers(Text value)
{
    size_t modifiers = SIZE_MAX;
    bool quoted = false;

    for (size_t at = 0; at < value.length; at++) {
        char byte = value.bytes[at];
        bool apart = !at || is_blank(value.bytes[at - 1]);

        if (byte == '\\')
            at++;
        else if (byte == '"' && modifiers != SIZE_MAX)
            quoted = !quoted;
        else if (byte == '{' && apart && !quoted)
            modifiers = at;
        else if (byte == '!' && apart && !quoted)
            value.length = at;
    }
    value = trim_end(value);
    if (modifiers < value.length && value.bytes[value.length - 1] == '}' &&
        memchr(value.bytes + modifiers, '=', value.length - modifiers))
        value.length = modifiers;
    return trim(value);
}

static char escaped_character(char byte)
{
    switch (byte) {
    case 'n':
        return '\n';
    case 't':
        return '\t';
    case 'W':
        return ' ';
    default:
        return byte;
    }
}

static Text unescape(OboReader *in, Text value)
{
    if (!memchr(value.bytes, '\\', value.length))
        return value;
    in->unescaped.count = 0;
    for (size_t at = 0; at < value.length; at++) {
        char byte = value.bytes[at];

        if (byte == '\\' && at + 1 < value.length)
            byte = escaped_character(value.bytes[++at]);
        buffer_add_char(in->work, &in->unescaped, byte);
        work_poll(in->work, 1);
    }
    return buffer_text(&in->unescaped);
}

/* An id ends at a blank, a comment or modifiers, unless these are escaped. */
static Text take_id(OboReader *in, Text tag, Text *value)
{
    Text rest = trim_start(*value);
    size_t length = 0;

    while (length < rest.length && !is_blank(rest.bytes[length]) && rest.bytes[length] != '!' &&
           rest.bytes[length] != '{')
        length += rest.bytes[length] == '\\' ? 2 : 1;
    if (!length)
        lines_fail(&in->lines, "\"%.*s\" lacks an id", TEXT_SHOWN(tag));
    *value = trim_start(text_from(rest, length));
    return unescape(in, (Text){rest.bytes, LEAST(length, rest.length)});
}

/* The number of the id that is all the value has left. */
static uint32_t last_id(OboReader *in, Text tag, Text value)
{
    Ontology *ontology = &in->ontology;
    Text id = take_id(in, tag, &value);

    if (value.length && value.bytes[0] != '!' && value.bytes[0] != '{')
        lines_fail_hint(&in->lines, "A comment begins with !, and a space in an id is written \\W.",
                        "unexpected \"%.*s\" after the id \"%.*s\"", TEXT_SHOWN(value),
                        TEXT_SHOWN(id));
    check_taxonomy_label(in->work, id);
    uint32_t number = dictionary_add(in->work, &ontology->ids, id);

    if (number == ontology->terms.count)
        VECTOR_PUSH(in->work, ontology->terms, unknown_term);
    return number;
}

static void add_link(OboReader *in, uint32_t relation, Text tag, Text value)
{
    OboLink link = {NONE, last_id(in, tag, value), relation};

    VECTOR_PUSH(in->work, in->ontology.links, link);
}

static uint32_t namespace_number(OboReader *in, Text value)
{
    Text name = unescape(in, without_trailers(value));

    return name.length ? dictionary_add(in->work, &in->ontology.namespaces, name) : NONE;
}

static bool truth(OboReader *in, Text value)
{
    Text word = without_trailers(value);

    if (!text_is(word, "true") && !text_is(word, "false"))
        lines_fail(&in->lines, "is_obsolete must be true or false, not \"%.*s\"", TEXT_SHOWN(word));
    return text_is(word, "true");
}

static void read_term_tag(OboReader *in, Text tag, Text value)
{
    if (text_is(tag, "id")) {
        if (in->id != NONE)
            lines_fail_hint(&in->lines, "Each term begins with a line [Term].",
                            "the term has a second id");
        in->id = last_id(in, tag, value);
    } else if (text_is(tag, "name")) {
        in->term.name = text_copy(in->work, unescape(in, without_trailers(value)));
    } else if (text_is(tag, "namespace")) {
        in->term.space = namespace_number(in, value);
    } else if (text_is(tag, "is_obsolete")) {
        in->term.obsolete = truth(in, value);
    } else if (text_is(tag, "alt_id")) {
        add_link(in, NONE, tag, value);
    } else if (text_is(tag, "is_a")) {
        add_link(in, 0, tag, value);
    } else if (text_is(tag, "relationship")) {
        Text relation = take_id(in, tag, &value);

        add_link(in, dictionary_add(in->work, &in->ontology.relations, relation), tag, value);
    }
}

static void read_header_tag(OboReader *in, Text tag, Text value)
{
    in->has_header = true;
    if (text_is(tag, "format-version"))
        in->has_version = true;
    else if (text_is(tag, "default-namespace"))
        in->default_space = namespace_number(in, value);
    else if (text_is(tag, "id"))
        lines_fail(&in->lines, "an id comes before the first \"[Term]\"");
}

static void read_tag_line(OboReader *in, Text line)
{
    const char *colon = memchr(line.bytes, ':', line.length);

    if (in->stanza == HEADER && (line.bytes[0] == '<' || line.bytes[0] == '{'))
        lines_fail_hint(&in->lines, "Use the ontology's .obo file.",
                        "this looks like OWL or JSON, not OBO");
    Text tag = trim_end((Text){line.bytes, colon ? (size_t)(colon - line.bytes) : 0});
    Text words = tag;

    /* In "is_a GO:1" the colon is the id's. */
    if (!tag.length || take_word(&words).length < tag.length)
        lines_fail(&in->lines, "expected \"tag: value\" or \"[Term]\", found \"%.*s\"",
                   TEXT_SHOWN(line));
    Text value = text_from(line, (size_t)(colon - line.bytes) + 1);

    if (in->stanza == TERM)
        read_term_tag(in, tag, value);
    else if (in->stanza == HEADER)
        read_header_tag(in, tag, value);
}

static void close_stanza(OboReader *in)
{
    if (in->stanza != TERM)
        return;
    if (in->id == NONE)
        lines_fail(&in->opening, "the term has no id");
    OboTerm *term = &in->ontology.terms.items[in->id];

    term->defined = true;
    term->obsolete |= in->term.obsolete;
    if (in->term.name.length)
        term->name = in->term.name;
    if (in->term.space != NONE || term->space == NONE)
        term->space = in->term.space != NONE ? in->term.space : in->default_space;
    for (size_t i = in->first_link; i < in->ontology.links.count; i++)
        in->ontology.links.items[i].term = in->id;
}

static void open_stanza(OboReader *in, Text line)
{
    Text head = without_trailers(line);

    close_stanza(in);
    if (head.bytes[head.length - 1] != ']')
        lines_fail(&in->lines, "expected \"]\" at the end of \"%.*s\"", TEXT_SHOWN(head));
    in->stanza =
        text_is(trim((Text){head.bytes + 1, head.length - 2}), "term") ? TERM : OTHER_STANZA;
    in->opening = in->lines;
    in->id = NONE;
    in->term = unknown_term;
    in->first_link = in->ontology.links.count;
}

static void read_lines(Work *work, void *reader)
{
    OboReader *in = reader;

    (void)work;
    for (Text line; lines_next(&in->lines, &line);) {
        if (text_has_prefix(trim_start(line), TEXT("!")))
            continue;
        line = trim(join_continuations(in, line));
        if (text_has_prefix(line, TEXT("[")))
            open_stanza(in, line);
        else if (line.length)
            read_tag_line(in, line);
    }
    /* A URL or a path with a drive letter would pass for a header of one line. */
    if (in->stanza == HEADER && in->has_header && !in->has_version)
        lines_fail(&in->lines, "there is neither a \"format-version\" nor a \"[Term]\"");
    close_stanza(in);
}

/* An alt_id counts unless it is a current term itself. It may well have an obsolete stanza. */
static bool is_valid_alt_id(const Ontology *ontology, OboLink link)
{
    return link.relation == NONE && obo_is_current(&ontology->terms.items[link.term]) &&
           !obo_is_current(&ontology->terms.items[link.target]);
}

Ontology read_obo(Work *work, Text content)
{
    OboReader in = {.work = work,
                    .lines = {.work = work, .format = "OBO", .rest = content},
                    .default_space = NONE};
    Ontology *ontology = &in.ontology;

    dictionary_add(work, &ontology->relations, TEXT("is_a"));
    lines_run(&in.lines, read_lines, &in);
    for (size_t i = ontology->links.count; i-- > 0; work_poll(work, 2)) {
        OboLink link = ontology->links.items[i];

        if (is_valid_alt_id(ontology, link))
            ontology->terms.items[link.target].primary = link.term;
    }
    return *ontology;
}

/* A term that the file only refers to is kept as a root, unless a namespace is asked for. */
static bool is_kept(const Ontology *ontology, uint32_t id, uint32_t space)
{
    const OboTerm *term = &ontology->terms.items[id];

    return !term->obsolete && (space == NONE || term->space == space);
}

static void link_ids(TaxonomyBuilder *builder, const Ontology *ontology, uint32_t child,
                     uint32_t parent)
{
    uint32_t below = taxonomy_add_label(builder, ontology->ids.texts.items[child]);

    taxonomy_add_link(builder, below,
                      taxonomy_add_label(builder, ontology->ids.texts.items[parent]));
}

void taxonomy_add_ontology(TaxonomyBuilder *builder, const Ontology *ontology, const bool *followed,
                           uint32_t space)
{
    for (uint32_t id = 0; id < ontology->terms.count; id++, work_poll(builder->work, 2))
        if (ontology->terms.items[id].defined && is_kept(ontology, id, space))
            taxonomy_add_label(builder, ontology->ids.texts.items[id]);
    for (size_t i = 0; i < ontology->links.count; i++, work_poll(builder->work, 4)) {
        OboLink link = ontology->links.items[i];
        uint32_t primary = ontology->terms.items[link.target].primary;
        uint32_t parent = primary == NONE ? link.target : primary;

        if (!is_kept(ontology, link.term, space))
            continue;
        if (is_valid_alt_id(ontology, link))
            link_ids(builder, ontology, link.target, link.term);
        /* A term that has absorbed its parent still points to it, by what is now its own alt_id. */
        else if (link.relation != NONE && followed[link.relation] && primary != link.term &&
                 is_kept(ontology, parent, space))
            link_ids(builder, ontology, link.term, parent);
    }
}
