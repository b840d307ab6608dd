/* Writes the format that read_gspan reads. */
#ifndef GGPM_FORMAT_GSPAN_WRITE_H
#define GGPM_FORMAT_GSPAN_WRITE_H

#include "graph/graph.h"

/* Appends whole lines, or fails if they would not read back. `utf8` is about the labels. */
void gspan_write(Work *work, const Graph *graph, int64_t id, bool utf8, TextBuffer *out);

#endif
