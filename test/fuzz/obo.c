/* Fuzzes the OBO reader. */
#include "format/obo.h"
#include "fuzz/records.h"

static void parse(Work *work, Text input)
{
    Ontology ontology = read_obo(work, decode_file(work, input).text);
    uint32_t relations = dictionary_count(&ontology.relations);
    TaxonomyBuilder builder = {.work = work};

    for (size_t id = 0; id < ontology.terms.count; id++)
        check_utf8(work, ontology.terms.items[id].name);
    taxonomy_add_ontology(&builder, &ontology, memset(NEW(work, bool, relations), true, relations),
                          input.length % 2 ? 0 : NONE);

    Taxonomy taxonomy = taxonomy_build(work, &builder);

    check_names(work, taxonomy.labels, taxonomy.label_count);
    for (uint32_t label = 0; label < taxonomy.label_count; label++)
        check_utf8(work, taxonomy.labels[label]);
}

FUZZ_TARGET(parse)
