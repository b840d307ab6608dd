/* Graphviz's language. */
#ifndef GGPM_FORMAT_DOT_H
#define GGPM_FORMAT_DOT_H

#include "graph/graph.h"

/* Appends one graph. Bytes outside ASCII pass unchanged; `utf8` says whether they are that. */
void dot_write(Work *work, const Graph *graph, bool utf8, TextBuffer *out);

#endif
