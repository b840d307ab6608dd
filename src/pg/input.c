/* Turns the rows of a query into a dataset. */
#include "pg/input.h"

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "base/hash.h"
#include "graph/fingerprint.h"
#include "pg/progress.h"
#include "pg/query.h"

#define LABELS_NAMED 5

#define CLASS_HINT                                                                                 \
    "Select the graph and one boolean that is true for the positive class, as in "                 \
    "'SELECT id, g, activity > 7.5 AS active FROM molecules'."

typedef struct Input {
    Work *work;
    Work *scratch; /* for one row's graph */
    Dataset *dataset;
    Oid graph_type;
    bool with_classes;
    int graph_column; /* columns count from 1, and 0 is none */
    int id_column;
    int class_column;
    Oid id_type;
    int64 rows;
    int64 null_graphs;
    int64 null_classes;
    int64 positives;
} Input;

static Oid column_type(TupleDesc columns, int column)
{
    return getBaseType(TupleDescAttr(columns, column - 1)->atttypid);
}

static bool is_integer(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

static int only_column(TupleDesc columns, Oid type, const char *type_name, const char *hint)
{
    int found = 0;
    int count = 0;

    for (int column = 1; column <= columns->natts; column++) {
        if (column_type(columns, column) == type) {
            found = column;
            count++;
        }
    }
    if (count != 1)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("graphs must have exactly one column of type %s, and has %d",
                               type_name, count),
                        errhint("%s", hint)));
    return found;
}

static void choose_columns(TupleDesc columns, void *context)
{
    Input *input = context;

    input->graph_column =
        only_column(columns, input->graph_type, "graph",
                    "Name the columns in a query, as in 'SELECT id, g FROM molecules'.");
    if (input->with_classes)
        input->class_column = only_column(columns, BOOLOID, "boolean", CLASS_HINT);
    for (int column = 1; column <= columns->natts; column++) {
        bool named = strcmp(NameStr(TupleDescAttr(columns, column - 1)->attname), "id") == 0;

        if (!is_integer(column_type(columns, column)) || !(named || column == 1))
            continue;
        input->id_column = column;
        input->id_type = column_type(columns, column);
        if (named)
            break;
    }
}

static int64 row_id(const Input *input, HeapTuple row, TupleDesc columns)
{
    bool null;

    if (!input->id_column)
        return input->rows;
    Datum id = heap_getattr(row, input->id_column, columns, &null);
    if (null)
        ereport(ERROR, (errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                        errmsg("the id in row %lld of the input is NULL", (long long)input->rows)));
    if (input->id_type == INT8OID)
        return DatumGetInt64(id);
    return input->id_type == INT4OID ? DatumGetInt32(id) : DatumGetInt16(id);
}

static void add_row(HeapTuple row, TupleDesc columns, void *context)
{
    Input *input = context;
    bool null;
    Datum value = heap_getattr(row, input->graph_column, columns, &null);

    input->rows++;
    work_poll(input->work, 1024); /* making the row took its time too */
    if (null) {
        input->null_graphs++;
        return;
    }
    bool positive =
        input->with_classes && DatumGetBool(heap_getattr(row, input->class_column, columns, &null));
    if (null) {
        input->null_classes++;
        return;
    }
    WorkMark mark = work_mark(input->scratch);
    Graph graph = datum_graph(input->scratch, value);
    uint64 fingerprint = graph_fingerprint(input->scratch, &graph);
    int64 id = row_id(input, row, columns);

    dataset_add(input->work, input->dataset, &graph, id, positive);
    input->dataset->graphs_hash += fingerprint;
    input->dataset->entries_hash += hash_combine(fingerprint, id);
    work_release(input->scratch, mark);
    input->positives += positive;
}

static void notice_skipped(int64 count, const char *what)
{
    if (count)
        ereport(NOTICE,
                (errmsg_plural("skipped %lld row with a NULL %s",
                               "skipped %lld rows with a NULL %s", count, (long long)count, what)));
}

Dataset *read_dataset(Work *work, FunctionCallInfo fcinfo, Text graphs, bool with_classes)
{
    Input input = {.work = work,
                   .scratch = work_begin_inner(work),
                   .dataset = NEW_ZERO(work, Dataset, 1),
                   .graph_type = extension_type(fcinfo, "graph"),
                   .with_classes = with_classes};

    progress_begin(work, fcinfo, input.dataset);
    read_query(graphs, "graphs", &(QueryReader){choose_columns, add_row, &input});
    work_end(input.scratch);
    input.dataset->numbered = !input.id_column;
    notice_skipped(input.null_graphs, "graph");
    notice_skipped(input.null_classes, "class");

    int64 count = (int64)input.dataset->graphs.count;
    if (with_classes && count && (input.positives == 0 || input.positives == count))
        ereport(ERROR,
                (errcode(ERRCODE_DATA_EXCEPTION),
                 errmsg("the %s class is empty", input.positives ? "negative" : "positive"),
                 errhint(CLASS_HINT
                         " For data without classes, graph_rewire() makes a background class.")));
    dataset_finish(work, input.dataset);
    progress_enter(PHASE_COUNTING);
    return input.dataset;
}

void notice_unknown_labels(const Dictionary *labels, const Taxonomy *taxonomy, const char *argument)
{
    StringInfoData names;
    int count = 0;

    if (!taxonomy)
        return;
    initStringInfo(&names);
    for (uint32 i = 0; i < dictionary_count(labels); i++) {
        Text label = labels->texts.items[i];

        CHECK_FOR_INTERRUPTS();
        if (taxonomy_find(taxonomy, label) == NONE && ++count <= LABELS_NAMED)
            appendStringInfo(&names, "%s\"%.*s\"", count > 1 ? ", " : "", (int)label.length,
                             label.bytes);
    }
    if (count)
        ereport(NOTICE,
                (errmsg_plural("%d label is not in the %s and stands for itself: %s%s",
                               "%d labels are not in the %s and stand for themselves: %s%s", count,
                               count, argument, names.data, count > LABELS_NAMED ? ", ..." : "")));
}
