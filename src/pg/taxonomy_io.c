/* The text and binary forms of the type taxonomy. */
#include "pg/taxonomy_datum.h"

#include "libpq/pqformat.h"
#include "mb/pg_wchar.h"

#include "format/taxonomy_text.h"
#include "graph/taxonomy_packed.h"
#include "pg/wire.h"

SQL_FUNCTION(ggpm_taxonomy_in)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Taxonomy taxonomy = taxonomy_parse(work, text_of(PG_GETARG_CSTRING(0)));
    Datum result = taxonomy_datum(work, &taxonomy);

    backend_work_end(work);
    return result;
}

SQL_FUNCTION(ggpm_taxonomy_out)
{
    Work *work = backend_work_begin(CurrentMemoryContext);
    Taxonomy taxonomy = datum_taxonomy(work, PG_GETARG_DATUM(0));
    TextBuffer out = {0};

    taxonomy_print(work, &taxonomy, &out);
    char *result = pnstrdup(buffer_text(&out).bytes, out.count);
    backend_work_end(work);
    PG_RETURN_CSTRING(result);
}

/* Adds the taxonomy with its labels in another encoding, where their order may differ. */
static void add_converted(TaxonomyBuilder *builder, Taxonomy taxonomy, WireDirection direction)
{
    taxonomy.labels = wire_texts(builder->work, taxonomy.labels, taxonomy.label_count, direction);
    taxonomy_add_all(builder, &taxonomy, 0);
}

/* The binary form is the packed form, with its labels in UTF-8. */
SQL_FUNCTION(ggpm_taxonomy_send)
{
    TaxonomyBuilder builder = {.work = backend_work_begin(CurrentMemoryContext)};
    Taxonomy taxonomy = datum_taxonomy(builder.work, PG_GETARG_DATUM(0));
    TextBuffer packed = {0};

    if (GetDatabaseEncoding() != PG_UTF8) {
        add_converted(&builder, taxonomy, WIRE_SEND);
        taxonomy = taxonomy_build(builder.work, &builder);
    }
    taxonomy_pack(builder.work, &taxonomy, &packed);
    Datum result = text_datum(buffer_text(&packed));
    backend_work_end(builder.work);
    return result;
}

SQL_FUNCTION(ggpm_taxonomy_recv)
{
    StringInfo message = (StringInfo)PG_GETARG_POINTER(0);
    int length = message->len - message->cursor;
    TaxonomyBuilder builder = {.work = backend_work_begin(CurrentMemoryContext)};
    Taxonomy taxonomy =
        taxonomy_unpack(builder.work, (Text){pq_getmsgbytes(message, length), length});

    add_converted(&builder, taxonomy, WIRE_RECEIVE);
    return finish_taxonomy(&builder);
}
