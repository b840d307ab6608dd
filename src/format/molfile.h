/* One molfile, V2000 or V3000: the part of an SDF record that comes before its fields. */
#ifndef GGPM_FORMAT_MOLFILE_H
#define GGPM_FORMAT_MOLFILE_H

#include "format/lines.h"
#include "graph/builder.h"

typedef struct Molfile {
    Lines lines;
    bool ended; /* the record's $$$$ has been read, or the input's end */
    GraphBuilder builder;
    Text title;
    TextBuffer joined; /* a V3000 line with its continuations */
} Molfile;

/* Reads the next line of the record, without blanks at its end. Returns false if there is none. */
bool molfile_line(Molfile *molfile, Text *line);

/* Reads up to "M  END" or the first field. Returns false if the record is blank. */
bool molfile_read(Molfile *molfile);

/* Whether this is a counts line that names its version, and so cannot be anything else. */
bool is_versioned_counts(Text line);

/* Content that is exactly one molecule. The graph is in the work's memory. */
Graph graph_from_molfile(Work *work, Text content);

#endif
