/* The SQL functions that read OBO files. */
#include "pg/content.h"

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "utils/array.h"

#include "format/obo.h"
#include "pg/taxonomy_datum.h"

#define NAMES_LISTED 12

static const char *listed(const Dictionary *names)
{
    StringInfoData list;

    initStringInfo(&list);
    for (uint32 i = 0; i < LEAST(dictionary_count(names), NAMES_LISTED); i++) {
        Text name = names->texts.items[i];

        appendStringInfo(&list, "%s%.*s", i ? ", " : "",
                         pg_mbcliplen(name.bytes, (int)name.length, NAMEDATALEN), name.bytes);
    }
    if (dictionary_count(names) > NAMES_LISTED)
        appendStringInfoString(&list, " and others");
    return list.len ? list.data : "none";
}

/* A relation that this file lacks may be meant for others, so it is no error. */
static const bool *followed_relations(Work *work, const Ontology *ontology, ArrayType *relations)
{
    bool *followed = NEW_ZERO(work, bool, dictionary_count(&ontology->relations));
    ArrayIterator each = array_create_iterator(relations, 0, NULL);
    Datum element;
    bool null;

    while (array_iterate(each, &element, &null)) {
        if (null)
            work_fail(work, FAIL_ARGUMENT, "relations must not contain NULL");
        Text name = datum_text(element);
        uint32 relation = dictionary_find(&ontology->relations, name);

        if (relation != NONE)
            followed[relation] = true;
        else
            ereport(NOTICE,
                    (errmsg("no term has the relation \"%.*s\"", (int)name.length, name.bytes),
                     errhint("The file's relations: %s.", listed(&ontology->relations))));
        work_poll(work, 64);
    }
    return followed;
}

static uint32 chosen_namespace(const Ontology *ontology, Text name)
{
    uint32 space = dictionary_find(&ontology->namespaces, name);

    if (space == NONE)
        ereport(ERROR,
                (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                 errmsg("namespace \"%.*s\" is not in the file", (int)name.length, name.bytes),
                 errhint("The file's namespaces: %s.", listed(&ontology->namespaces))));
    return space;
}

SQL_FUNCTION(ggpm_taxonomy_from_obo)
{
    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        PG_RETURN_NULL();
    Work *work = backend_work_begin(CurrentMemoryContext);
    Ontology ontology = read_obo(work, content_argument(work, fcinfo, 0));
    TaxonomyBuilder builder = {.work = work};
    uint32 space =
        PG_ARGISNULL(2) ? NONE : chosen_namespace(&ontology, datum_text(PG_GETARG_DATUM(2)));

    taxonomy_add_ontology(&builder, &ontology,
                          followed_relations(work, &ontology, PG_GETARG_ARRAYTYPE_P(1)), space);
    return finish_taxonomy(&builder);
}

static void add_term_row(ReturnSetInfo *rows, const Ontology *ontology, Text id,
                         const OboTerm *term)
{
    Text space = term->space == NONE ? TEXT("") : ontology->namespaces.texts.items[term->space];

    rows_add_texts(rows, (Text[]){id, term->name, space},
                   (bool[]){false, !term->name.length, !space.length});
}

SQL_FUNCTION(ggpm_read_obo_terms)
{
    ReturnSetInfo *rows = rows_begin(fcinfo);
    Work *work = backend_work_begin(CurrentMemoryContext);
    Ontology ontology = read_obo(work, content_argument(work, fcinfo, 0));

    for (uint32 id = 0; id < ontology.terms.count; id++, work_poll(work, 64)) {
        const OboTerm *term = &ontology.terms.items[id];

        if (term->primary != NONE && PG_GETARG_BOOL(1))
            term = &ontology.terms.items[term->primary];
        if (obo_is_current(term))
            add_term_row(rows, &ontology, ontology.ids.texts.items[id], term);
    }
    backend_work_end(work);
    return (Datum)0;
}
