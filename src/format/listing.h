/* What gSpan and NEL files share: one vertex or edge a line, each line led by a tag. */
#ifndef GGPM_FORMAT_LISTING_H
#define GGPM_FORMAT_LISTING_H

#include "format/lines.h"
#include "format/readers.h"
#include "graph/builder.h"

typedef struct Listing Listing;

/* Reads the lines of one graph into the builder and the record. Returns false if there is none. */
typedef bool (*ListingGrammar)(Listing *listing);

struct Listing {
    Lines lines;
    bool directed;
    GraphBuilder builder;
    Record record; /* its id starts as the graph's position, from 1 */
    Text name;     /* for the record to point to */
    double value;

    /* The current line */
    Text tag;
    char letter; /* the tag in lower case if it is one letter, else 0 */
    Text rest;
    bool held; /* set it, and listing_next gives this line again */
};

void listing_read(Work *work, const char *format, ListingGrammar grammar, Text content,
                  bool directed, const RecordSink *sink);

/* Moves to the next line that is neither blank nor a comment. Returns false if there is none. */
bool listing_next(Listing *listing);

/* Take the current line as "KEY [LABEL]" and as "SOURCE TARGET [LABEL]". */
void listing_add_vertex(Listing *listing);
void listing_add_edge(Listing *listing);

#endif
