/* Functions that combine and inspect taxonomies. */
#include "pg/taxonomy_argument.h"
#include "pg/taxonomy_datum.h"

typedef void (*Walk)(Work *, const Taxonomy *, uint32_t, Indexes *);

static void add_argument(TaxonomyBuilder *builder, Datum datum, uint32 skipped_levels)
{
    Work *scratch = work_begin_inner(builder->work);
    Taxonomy taxonomy = datum_taxonomy(scratch, datum);

    taxonomy_add_all(builder, &taxonomy, skipped_levels);
    work_end(scratch);
}

SQL_FUNCTION(ggpm_taxonomy_union)
{
    TaxonomyBuilder builder = {.work = backend_work_begin(CurrentMemoryContext)};

    add_argument(&builder, PG_GETARG_DATUM(0), 0);
    add_argument(&builder, PG_GETARG_DATUM(1), 0);
    return finish_taxonomy(&builder);
}

SQL_FUNCTION(ggpm_taxonomy_trim)
{
    TaxonomyBuilder builder = {.work = backend_work_begin(CurrentMemoryContext)};
    int32 levels = PG_GETARG_INT32(1);

    if (levels < 0)
        work_fail(builder.work, FAIL_ARGUMENT, "levels must be 0 or more, not %d", levels);
    add_argument(&builder, PG_GETARG_DATUM(0), levels);
    return finish_taxonomy(&builder);
}

/* A root has a row with a NULL parent, so that taxonomy_agg gives the taxonomy back. */
SQL_FUNCTION(ggpm_taxonomy_edges)
{
    ReturnSetInfo *rows = rows_begin(fcinfo);
    const Taxonomy *taxonomy = taxonomy_argument(fcinfo, 0);
    LabelLinks parents = taxonomy->parents;

    for (uint32 label = 0; label < taxonomy->label_count; label++) {
        Text child = taxonomy->labels[label];

        if (!links_count(parents, label))
            rows_add_texts(rows, (Text[]){child, TEXT("")}, (bool[]){false, true});
        for (uint32 i = parents.start[label]; i < parents.start[label + 1]; i++)
            rows_add_texts(rows, (Text[]){child, taxonomy->labels[parents.items[i]]},
                           (bool[]){false, false});
    }
    return (Datum)0;
}

static Datum return_walk(FunctionCallInfo fcinfo, Walk walk)
{
    ReturnSetInfo *rows = rows_begin(fcinfo);
    const Taxonomy *taxonomy = taxonomy_argument(fcinfo, 0);
    uint32 label = taxonomy_find(taxonomy, datum_text(PG_GETARG_DATUM(1)));
    Work *work = backend_work_begin(CurrentMemoryContext);
    Indexes reached = {0};

    if (label != NONE)
        walk(work, taxonomy, label, &reached);
    for (size_t i = 1; i < reached.count; i++)
        rows_add_texts(rows, &taxonomy->labels[reached.items[i]], (bool[]){false});
    backend_work_end(work);
    return (Datum)0;
}

SQL_FUNCTION(ggpm_taxonomy_ancestors)
{
    return return_walk(fcinfo, taxonomy_ancestors);
}

SQL_FUNCTION(ggpm_taxonomy_descendants)
{
    return return_walk(fcinfo, taxonomy_descendants);
}

SQL_FUNCTION(ggpm_taxonomy_is_a)
{
    const Taxonomy *taxonomy = taxonomy_argument(fcinfo, 0);
    Work *work = backend_work_begin(CurrentMemoryContext);
    bool result = taxonomy_is_a(work, taxonomy, datum_text(PG_GETARG_DATUM(1)),
                                datum_text(PG_GETARG_DATUM(2)));

    backend_work_end(work);
    PG_RETURN_BOOL(result);
}
