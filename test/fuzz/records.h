/* A sink for the fuzz targets of readers, which checks that each record is fit for SQL. */
#ifndef GGPM_TEST_FUZZ_RECORDS_H
#define GGPM_TEST_FUZZ_RECORDS_H

#include "format/decode.h"
#include "format/readers.h"
#include "fuzz/driver.h"

static inline void check_utf8(Work *work, Text text)
{
    CHECK(utf8_length(work, text) == text.length);
}

static inline void check_record(void *work, const Record *record)
{
    const Graph *graph = &record->graph;

    check_graph(work, graph);
    for (uint32_t i = 0; i < graph->label_count; i++)
        check_utf8(work, graph->labels[i]);
    for (uint32_t v = 0; graph->keys && v < graph->vertex_count; v++)
        check_utf8(work, graph->keys[v]);
    if (record->name)
        check_utf8(work, *record->name);
    for (size_t i = 0; i < record->field_count; i++) {
        check_utf8(work, record->fields[i].name);
        check_utf8(work, record->fields[i].value);
    }
}

static inline void check_skipped(void *work, int64_t id, const Failure *failure)
{
    (void)work;
    CHECK(id > 0 && strstr(failure->message, " at line "));
}

#define CHECKING_SINK(work) (&(RecordSink){check_record, NULL, check_skipped, work})

#endif
