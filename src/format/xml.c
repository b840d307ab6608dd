/*
 * Keeps Expat apart from the core's failures. It is fed a piece at a time, and its handlers only
 * queue events, which are handled once it has returned. The handlers and its allocator never poll
 * and catch their own failures, so nothing unwinds through it. Its memory is blocks of a work: it
 * counts against the budget, and goes with the work whatever happens.
 *
 * A document cannot declare entities or defaults, so its events are no larger than itself.
 */
#include "format/xml.h"

#include <expat.h>

#define PIECE_BYTES 65536
#define DECLARATION_BYTES 200

typedef struct QueuedEvent {
    XmlEventKind kind;
    size_t line;
    size_t text_length;
    size_t attributes_length;
} QueuedEvent;

typedef struct Xml {
    Work *work;
    Lines *lines;
    XML_Parser parser;
    size_t lines_skipped;
    size_t depth;
    VECTOR(QueuedEvent) queue;
    TextBuffer bytes; /* the texts and attributes of the queue, end to end */
    const char *refusal;
    bool failed;
    Failure failure;
} Xml;

/* Expat's allocator takes no context. This is set for the length of each call of Expat. */
static _Thread_local Xml *calling;

typedef struct Resizing {
    void *block;
    size_t size;
} Resizing;

static void resize(Work *work, void *argument)
{
    Resizing *resizing = argument;

    resizing->block = work_resize(work, resizing->block, resizing->size, 1);
}

static void *expat_realloc(void *block, size_t size)
{
    Resizing resizing = {block, size};

    if (work_try(calling->work, resize, &resizing, &calling->failure))
        return resizing.block;
    calling->failed = true;
    return NULL;
}

static void *expat_malloc(size_t size)
{
    return expat_realloc(NULL, size);
}

static void expat_free(void *block)
{
    work_free(calling->work, block);
}

static size_t current_line(const Xml *xml)
{
    return xml->lines_skipped + XML_GetCurrentLineNumber(xml->parser);
}

typedef struct Arrival {
    Xml *xml;
    XmlEventKind kind;
    Text text;
    const char **attributes;
} Arrival;

static void enqueue(Work *work, void *argument)
{
    const Arrival *arrival = argument;
    Xml *xml = arrival->xml;

    buffer_add(work, &xml->bytes, arrival->text);
    size_t start = xml->bytes.count;

    for (const char **string = arrival->attributes; string && *string; string++)
        buffer_add(work, &xml->bytes, (Text){*string, strlen(*string) + 1});
    VECTOR_PUSH(work, xml->queue,
                (QueuedEvent){arrival->kind, current_line(xml), arrival->text.length,
                              xml->bytes.count - start});
}

static void arrive(Arrival arrival)
{
    Xml *xml = arrival.xml;

    if (!xml->failed && !work_try(xml->work, enqueue, &arrival, &xml->failure)) {
        xml->failed = true;
        XML_StopParser(xml->parser, XML_FALSE);
    }
}

static void on_start(void *xml, const char *name, const char **attributes)
{
    const char *colon = strchr(name, ':');

    arrive((Arrival){xml, XML_EVENT_START, text_of(colon ? colon + 1 : name), attributes});
}

static void on_end(void *xml, const char *name)
{
    (void)name;
    arrive((Arrival){xml, XML_EVENT_END, TEXT(""), NULL});
}

static void on_text(void *xml, const char *bytes, int length)
{
    arrive((Arrival){xml, XML_EVENT_TEXT, {bytes, (size_t)length}, NULL});
}

static void refuse(Xml *xml, const char *cause)
{
    xml->refusal = cause;
    XML_StopParser(xml->parser, XML_FALSE);
}

static void on_doctype(void *xml, const char *name, const char *system_id, const char *public_id,
                       int has_declarations)
{
    (void)name, (void)system_id, (void)public_id;
    if (has_declarations)
        refuse(xml, "a DOCTYPE must not declare entities or anything else");
}

/* An entity that an external DTD might define. */
static void on_skipped_entity(void *xml, const char *name, int is_parameter)
{
    (void)name, (void)is_parameter;
    refuse(xml, "undefined entity");
}

static void create_parser(Xml *xml)
{
    static const XML_Memory_Handling_Suite memory = {expat_malloc, expat_realloc, expat_free};

    calling = xml;
    xml->parser = XML_ParserCreate_MM("UTF-8", &memory, NULL);
    calling = NULL;
    if (xml->failed)
        work_raise(xml->work, &xml->failure);
    XML_SetUserData(xml->parser, xml);
    XML_SetElementHandler(xml->parser, on_start, on_end);
    XML_SetCharacterDataHandler(xml->parser, on_text);
    XML_SetStartDoctypeDeclHandler(xml->parser, on_doctype);
    XML_SetSkippedEntityHandler(xml->parser, on_skipped_entity);
}

static bool feed(Xml *xml, Text piece, bool is_last)
{
    calling = xml;
    enum XML_Status status = XML_Parse(xml->parser, piece.bytes, (int)piece.length, is_last);
    calling = NULL;
    if (xml->failed)
        work_raise(xml->work, &xml->failure);
    return status == XML_STATUS_OK;
}

static void drain(Xml *xml, void (*handle)(void *, const XmlEvent *), void *context)
{
    const char *next = buffer_text(&xml->bytes).bytes;

    for (size_t i = 0; i < xml->queue.count; i++) {
        QueuedEvent queued = xml->queue.items[i];

        xml->lines->number = queued.line;
        xml->depth += queued.kind == XML_EVENT_START;
        if (xml->depth > MAX_XML_DEPTH)
            work_fail(xml->work, FAIL_LIMIT, "elements can nest at most %d deep", MAX_XML_DEPTH);
        handle(context, &(XmlEvent){queued.kind,
                                    xml->depth,
                                    {next, queued.text_length},
                                    {next + queued.text_length, queued.attributes_length}});
        xml->depth -= queued.kind == XML_EVENT_END;
        next += queued.text_length + queued.attributes_length;
    }
    xml->queue.count = xml->bytes.count = 0;
}

/* XML allows nothing before its declaration, but pasted text often has blank lines there. */
static Text skip_blank_start(Xml *xml)
{
    Text text = xml->lines->rest;
    size_t blanks = 0;

    for (; blanks < text.length && is_blank(text.bytes[blanks]); blanks++)
        work_poll(xml->work, 1);
    xml->lines_skipped = line_after(xml->work, (Text){text.bytes, blanks}) - 1;
    return text_from(text, blanks);
}

void xml_parse(Lines *lines, void (*handle)(void *context, const XmlEvent *event), void *context)
{
    Xml xml = {.work = work_begin_inner(lines->work), .lines = lines};
    Text text = skip_blank_start(&xml);
    size_t fed = 0;
    size_t parsed = 0;

    if (!text_has_prefix(text, TEXT("<"))) {
        lines->number = xml.lines_skipped + 1;
        lines_fail_hint(lines, "Pass the content of the file, not its name.", "%s",
                        text.length ? "XML must start with \"<\"" : "the input is empty");
    }
    create_parser(&xml);
    do {
        /* Expat scans an unfinished tag anew with each piece, so pieces grow with the tag. */
        size_t length = LEAST(text.length - fed, GREATEST(PIECE_BYTES, fed - parsed));
        bool is_well_formed =
            feed(&xml, (Text){text.bytes + fed, length}, fed + length == text.length);
        XML_Index position = XML_GetCurrentByteIndex(xml.parser);

        drain(&xml, handle, context);
        lines->number = current_line(&xml);
        if (!is_well_formed)
            lines_fail(lines, "%s",
                       xml.refusal ? xml.refusal : XML_ErrorString(XML_GetErrorCode(xml.parser)));
        fed += length;
        parsed = position < 0 ? parsed : (size_t)position;
        if (fed - parsed > MAX_XML_TAG_BYTES)
            work_fail(xml.work, FAIL_LIMIT, "a tag or comment can have at most %d bytes",
                      MAX_XML_TAG_BYTES);
        work_poll(xml.work, length);
    } while (fed < text.length);
    work_end(xml.work);
}

bool xml_attribute(const XmlEvent *event, const char *name, Text *value)
{
    for (Text rest = event->attributes; rest.length;) {
        Text found = text_of(rest.bytes);
        Text its_value = text_of(found.bytes + found.length + 1);

        if (strcmp(found.bytes, name) == 0) {
            *value = its_value;
            return true;
        }
        rest = text_from(rest, found.length + its_value.length + 2);
    }
    return false;
}

Text xml_declared_encoding(Text bytes)
{
    Text head = trim_start((Text){bytes.bytes, LEAST(bytes.length, DECLARATION_BYTES)});
    const char *end = memchr(head.bytes, '>', head.length);

    if (!end || !text_has_prefix(head, TEXT("<?xml")))
        return TEXT("");
    const char *name =
        memmem(head.bytes, (size_t)(end - head.bytes), "encoding", strlen("encoding"));

    while (name && name < end && *name != '"' && *name != '\'')
        name++;
    const char *close = name && name < end ? memchr(name + 1, *name, (size_t)(end - name)) : NULL;

    return close ? (Text){name + 1, (size_t)(close - name - 1)} : TEXT("");
}
