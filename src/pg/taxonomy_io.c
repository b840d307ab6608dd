/* The text and binary forms of the type taxonomy. */
#include "pg/taxonomy_datum.h"

#include "format/taxonomy_text.h"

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
