/* The text form of a graph: (0:C)-[:double]-(1:O), (0)-[:single]-(2:N) */
#ifndef GGPM_FORMAT_GRAPH_TEXT_H
#define GGPM_FORMAT_GRAPH_TEXT_H

#include "graph/graph.h"

/* The result does not point into `text`. Bad syntax is a failure that names its position. */
Graph graph_parse(Work *work, Text text);

/* Appends the text form. Parsing it and printing the result gives the same text. */
void graph_print(Work *work, const Graph *graph, TextBuffer *out);

#endif
