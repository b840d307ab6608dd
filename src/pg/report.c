/*
 * pattern_report: a query's rows as one HTML page that needs nothing else and runs no script.
 *
 * Graphs are drawn. A long array or text is folded after its start, and cut, visibly, far later.
 */
#include "postgres.h"

#include <math.h>

#include "access/htup_details.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "format/graph_text.h"
#include "format/markup.h"
#include "format/svg.h"
#include "pg/query.h"
#include "pg/unicode.h"

#define MAX_ROWS 10000
#define OPEN_ELEMENTS 5
#define KEPT_ELEMENTS 1000
#define OPEN_CHARACTERS 120
#define KEPT_CHARACTERS 10000
#define SHOWN_DIGITS 4

static const char style[] =
    ":root{color-scheme:light dark;--rule:#8884;--faint:#7d8590}\n"
    "body{font:14px/1.4 system-ui,sans-serif;margin:2em}\n"
    "h1{font-size:1.5em;margin:0 0 .6em}\n"
    "table{border-collapse:collapse}\n"
    "th,td{padding:.5em .9em;text-align:left;border-bottom:1px solid var(--rule)}\n"
    "th{position:sticky;top:0;background:Canvas;box-shadow:0 1px var(--faint)}\n"
    "details{max-width:36em;overflow-wrap:anywhere}\n"
    ".number{text-align:right;font-variant-numeric:tabular-nums;white-space:nowrap}\n"
    ".graph{text-align:center}\n"
    "svg{display:block;margin:auto;max-width:min(60em,70vw);height:auto}\n"
    "summary{cursor:pointer}\n"
    ".array summary{white-space:nowrap}\n"
    ".graph details{margin:auto;font-size:.8em}\n"
    ".graph summary,i,p{color:var(--faint)}\n";

typedef enum CellKind { CELL_TEXT, CELL_BOOLEAN, CELL_NUMBER, CELL_ARRAY, CELL_GRAPH } CellKind;

static const char *const classes[] = {[CELL_TEXT] = "",
                                      [CELL_BOOLEAN] = "",
                                      [CELL_NUMBER] = " class=\"number\"",
                                      [CELL_ARRAY] = " class=\"array\"",
                                      [CELL_GRAPH] = " class=\"graph\""};

typedef struct Column {
    CellKind kind;
    Oid output; /* the function that prints a value, or an array's element */
} Column;

typedef struct Report {
    Work *work;
    Oid graph_type;
    Column *columns;
    int row_count;
    TextBuffer page;
} Report;

static Column column_of(const Report *report, Oid declared_type)
{
    Oid type = getBaseType(declared_type);
    Oid element = get_element_type(type);
    Column column = {.kind = type == report->graph_type                  ? CELL_GRAPH
                             : type == BOOLOID                           ? CELL_BOOLEAN
                             : OidIsValid(element)                       ? CELL_ARRAY
                             : TypeCategory(type) == TYPCATEGORY_NUMERIC ? CELL_NUMBER
                                                                         : CELL_TEXT};
    bool varlena;

    getTypeOutputInfo(OidIsValid(element) ? element : type, &column.output, &varlena);
    return column;
}

static void add_header(TupleDesc columns, void *context)
{
    Report *report = context;
    Work *work = report->work;
    bool has_graph = false;

    report->columns = NEW(work, Column, columns->natts);
    buffer_add(work, &report->page, TEXT("<table>\n<thead><tr>"));
    for (int i = 0; i < columns->natts; i++) {
        Form_pg_attribute attribute = TupleDescAttr(columns, i);

        report->columns[i] = column_of(report, attribute->atttypid);
        has_graph |= report->columns[i].kind == CELL_GRAPH;
        buffer_printf(work, &report->page, "<th%s>", classes[report->columns[i].kind]);
        markup_add(work, &report->page, text_in_utf8(work, text_of(NameStr(attribute->attname))));
        buffer_add(work, &report->page, TEXT("</th>"));
    }
    buffer_add(work, &report->page, TEXT("</tr></thead>\n<tbody>\n"));
    if (!has_graph)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("query must have a column of type graph")));
}

static void add_folded(Work *work, TextBuffer *out, Text summary, Text text)
{
    buffer_add(work, out, TEXT("<details><summary>"));
    markup_add_start(work, out, summary, OPEN_CHARACTERS);
    buffer_add(work, out, TEXT("</summary>"));
    markup_add_start(work, out, text, KEPT_CHARACTERS);
    buffer_add(work, out, TEXT("</details>"));
}

static void add_text(Work *work, TextBuffer *out, Text value)
{
    Text text = text_in_utf8(work, value);

    if (first_characters(text, OPEN_CHARACTERS).length < text.length)
        add_folded(work, out, text, text);
    else
        markup_add(work, out, text);
}

/* A fraction with many digits is rounded, and the whole of it is the tooltip. */
static void add_number(Work *work, TextBuffer *out, const char *printed)
{
    const char *point = strchr(printed, '.');
    char *end;
    double value = strtod(printed, &end);

    if (!point || *end || strlen(point + 1) <= SHOWN_DIGITS || !isnormal(value) ||
        fabs(value) >= 1e15) {
        add_text(work, out, text_of(printed));
        return;
    }
    buffer_printf(work, out,
                  fabs(value) < 100 ? "<span title=\"%s\">%#.4g" : "<span title=\"%s\">%.1f",
                  printed, value);
    buffer_add(work, out, TEXT("</span>"));
}

static void add_array(Work *work, TextBuffer *out, Oid output, ArrayType *array)
{
    int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    ArrayIterator elements = array_create_iterator(array, 0, NULL);
    TextBuffer list = {0};
    TextBuffer summary = {0};
    Datum value;
    bool null;

    for (int i = 0; i < KEPT_ELEMENTS && array_iterate(elements, &value, &null); i++) {
        buffer_add(work, &list, i ? TEXT(", ") : TEXT(""));
        if (i == OPEN_ELEMENTS) {
            buffer_add(work, &summary, buffer_text(&list));
            buffer_printf(work, &summary, "... (%d)", count);
        }
        buffer_add(work, &list, text_of(null ? "NULL" : OidOutputFunctionCall(output, value)));
        work_poll(work, 256);
    }
    if (count > KEPT_ELEMENTS)
        buffer_printf(work, &list, " and %d more", count - KEPT_ELEMENTS);
    if (count > OPEN_ELEMENTS)
        add_folded(work, out, text_in_utf8(work, buffer_text(&summary)),
                   text_in_utf8(work, buffer_text(&list)));
    else
        add_text(work, out, buffer_text(&list));
}

static void add_graph(Work *work, TextBuffer *out, Datum value)
{
    Graph graph = datum_graph(work, value);
    TextBuffer text = {0};

    if (!svg_can_draw(&graph)) {
        buffer_printf(work, out, "<i>too large to draw: %u vertices and %u edges</i>",
                      graph.vertex_count, graph.edge_count);
        return;
    }
    Graph shown = graph_in_utf8(work, graph);

    svg_write(work, &shown, out);
    graph_print(work, &graph, &text);
    add_folded(work, out, TEXT("as text"), text_in_utf8(work, buffer_text(&text)));
}

static void add_value(Work *work, TextBuffer *out, Column column, Datum value)
{
    switch (column.kind) {
    case CELL_TEXT:
        add_text(work, out, text_of(OidOutputFunctionCall(column.output, value)));
        break;
    case CELL_BOOLEAN:
        buffer_add(work, out, DatumGetBool(value) ? TEXT("true") : TEXT("false"));
        break;
    case CELL_NUMBER:
        add_number(work, out, OidOutputFunctionCall(column.output, value));
        break;
    case CELL_ARRAY:
        add_array(work, out, column.output, DatumGetArrayTypeP(value));
        break;
    case CELL_GRAPH:
        add_graph(work, out, value);
        break;
    }
}

static void add_row(HeapTuple row, TupleDesc columns, void *context)
{
    Report *report = context;
    Work *work = work_begin_inner(report->work); /* the page stays the outer work's */

    if (++report->row_count > MAX_ROWS)
        ereport(ERROR, (errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                        errmsg("a report can have at most %d rows", MAX_ROWS),
                        errhint("Add ORDER BY and LIMIT to the query.")));
    buffer_add(work, &report->page, TEXT("<tr>"));
    for (int i = 0; i < columns->natts; i++) {
        bool null;
        Datum value = heap_getattr(row, i + 1, columns, &null);

        buffer_printf(work, &report->page, "<td%s>", classes[report->columns[i].kind]);
        if (null)
            buffer_add(work, &report->page, TEXT("<i>NULL</i>"));
        else
            add_value(work, &report->page, report->columns[i], value);
        buffer_add(work, &report->page, TEXT("</td>"));
    }
    buffer_add(work, &report->page, TEXT("</tr>\n"));
    work_end(work);
}

static void begin_page(Work *work, TextBuffer *page, Text title)
{
    buffer_add(work, page,
               TEXT("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
                    "<meta name=\"viewport\" content=\"width=device-width\"/>\n<title>"));
    markup_add(work, page, title);
    buffer_printf(work, page, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>", style);
    markup_add(work, page, title);
    buffer_add(work, page, TEXT("</h1>\n"));
}

SQL_FUNCTION(ggpm_pattern_report)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Report report = {.work = work, .graph_type = extension_type(fcinfo, "graph")};

    begin_page(work, &report.page, text_in_utf8(work, datum_text(PG_GETARG_DATUM(1))));
    read_query(datum_text(PG_GETARG_DATUM(0)), "query",
               &(QueryReader){add_header, add_row, &report});
    buffer_printf(work, &report.page, "</tbody>\n</table>\n<p>%d row%s</p>\n</body>\n</html>",
                  report.row_count, report.row_count == 1 ? "" : "s");
    Datum result = text_datum(buffer_text(&report.page));
    backend_work_end(work);
    return result;
}
