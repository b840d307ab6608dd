/* XML as a sequence of events, parsed by Expat. Nothing outside the text is ever read. */
#ifndef GGPM_FORMAT_XML_H
#define GGPM_FORMAT_XML_H

#include "format/lines.h"

#define MAX_XML_DEPTH 256
#define MAX_XML_TAG_BYTES (2 << 20) /* also of a comment */

typedef enum XmlEventKind { XML_EVENT_START, XML_EVENT_END, XML_EVENT_TEXT } XmlEventKind;

typedef struct XmlEvent {
    XmlEventKind kind;
    size_t depth;    /* of the element that starts, ends or holds the text; the root's is 1 */
    Text text;       /* a piece of text, or the starting element's name without its prefix */
    Text attributes; /* names and values in turn, each ended by a NUL */
} XmlEvent;

/*
 * Parses all of `lines`, which is UTF-8 whatever it declares, and keeps its number at each event's
 * line. `handle` is not called from within Expat, so it may fail.
 */
void xml_parse(Lines *lines, void (*handle)(void *context, const XmlEvent *event), void *context);

bool xml_attribute(const XmlEvent *event, const char *name, Text *value);

/* The encoding that the raw bytes of a file declare in ASCII; empty if none. */
Text xml_declared_encoding(Text bytes);

#endif
