/*
 * The readers of graph files. Each takes text as decode_file gives it, and hands one graph after
 * another to a sink. Their own memory is in an inner work, so a sink may allocate in the caller's.
 */
#ifndef GGPM_FORMAT_READERS_H
#define GGPM_FORMAT_READERS_H

#include "graph/graph.h"

#define MAX_FIELDS 10000 /* of one SDF record */

typedef struct Field {
    Text name;
    Text value;
} Field;

/* A graph and what its format says of it. Valid until the sink returns. */
typedef struct Record {
    int64_t id;
    Graph graph;
    const Text *name;     /* or NULL */
    const double *value;  /* or NULL */
    const int64_t *class; /* or NULL */
    const Field *fields;
    size_t field_count;
} Record;

typedef struct RecordSink {
    void (*take)(void *context, const Record *record);
    void (*notice)(void *context, const char *message); /* may be NULL */
    /* If not NULL, read_sdf reports a bad record here and goes on. */
    void (*skip)(void *context, int64_t id, const Failure *failure);
    void *context;
} RecordSink;

/* The last three may be NULL. */
typedef struct TudatasetFiles {
    const Text *edges;
    const Text *graph_indicator;
    const Text *node_labels;
    const Text *edge_labels;
    const Text *graph_labels;
} TudatasetFiles;

typedef struct GraphmlOptions {
    const Text *vertex_label; /* an attribute's name, or NULL for no labels */
    const Text *edge_label;
    /* GraphML is read as UTF-8. This, if not NULL, converts each label, key and name. */
    Text (*recode)(Work *work, Text text);
} GraphmlOptions;

void read_gspan(Work *work, Text content, bool directed, const RecordSink *sink);
void read_nel(Work *work, Text content, bool directed, const RecordSink *sink);
void read_sdf(Work *work, Text content, const RecordSink *sink);
void read_tudataset(Work *work, const TudatasetFiles *files, bool directed, const RecordSink *sink);
void read_graphml(Work *work, Text content, const GraphmlOptions *options, const RecordSink *sink);

#endif
