/* The aggregates that make a taxonomy from links or from paths. Their state is a builder. */
#include "pg/taxonomy_datum.h"

#include "mb/pg_wchar.h"

#include "format/lines.h"
#include "pg/any_text.h"

static TaxonomyBuilder *aggregate_state(FunctionCallInfo fcinfo)
{
    MemoryContext context;

    if (!AggCheckCallContext(fcinfo, &context))
        elog(ERROR, "a taxonomy's transition function was called outside an aggregate");
    if (!PG_ARGISNULL(0))
        return (TaxonomyBuilder *)PG_GETARG_POINTER(0);
    Work *work = backend_work_begin(context);

    return work_copy(work, &(TaxonomyBuilder){.work = work}, 1, sizeof(TaxonomyBuilder));
}

static uint32 add_argument(TaxonomyBuilder *builder, FunctionCallInfo fcinfo, int index)
{
    return PG_ARGISNULL(index) ? NONE
                               : taxonomy_add_label(builder, any_argument_text(fcinfo, index));
}

SQL_FUNCTION(ggpm_taxonomy_agg_step)
{
    TaxonomyBuilder *builder = aggregate_state(fcinfo);
    uint32 child = add_argument(builder, fcinfo, 1);
    uint32 parent = add_argument(builder, fcinfo, 2);

    if (child != NONE && parent != NONE)
        taxonomy_add_link(builder, child, parent);
    PG_RETURN_POINTER(builder);
}

static uint32 add_below(TaxonomyBuilder *builder, Text label, uint32 parent)
{
    uint32 child = taxonomy_add_label(builder, label);

    if (parent != NONE)
        taxonomy_add_link(builder, child, parent);
    return child;
}

/* Steps by characters, since in some encodings a separator's bytes may occur inside others. */
static void add_path(TaxonomyBuilder *builder, Text path, Text separator)
{
    uint32 parent = NONE;
    int encoding = GetDatabaseEncoding();

    for (size_t at = 0; at < LEAST(path.length, MAX_LABEL_BYTES);) {
        work_poll(builder->work, 2 + separator.length / 16);
        if (!text_has_prefix(text_from(path, at), separator)) {
            at += pg_encoding_mblen(encoding, path.bytes + at);
            continue;
        }
        if (at)
            parent = add_below(builder, (Text){path.bytes, at}, parent);
        at += separator.length;
    }
    if (path.length)
        add_below(builder, path, parent);
}

SQL_FUNCTION(ggpm_taxonomy_path_agg_step)
{
    TaxonomyBuilder *builder = aggregate_state(fcinfo);
    Text separator = TEXT(".");

    if (PG_NARGS() > 2)
        separator = PG_ARGISNULL(2) ? TEXT("") : datum_text(PG_GETARG_DATUM(2));
    if (!separator.length)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("separator must have at least one character")));
    if (!PG_ARGISNULL(1))
        add_path(builder, any_argument_text(fcinfo, 1), separator);
    PG_RETURN_POINTER(builder);
}

/* Leaves the state as it is, so that a window can go on adding to it. */
SQL_FUNCTION(ggpm_taxonomy_agg_final)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Taxonomy taxonomy = taxonomy_build(work, (TaxonomyBuilder *)PG_GETARG_POINTER(0));
    Datum result = taxonomy_datum(work, &taxonomy);

    backend_work_end(work);
    return result;
}
