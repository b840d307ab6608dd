/* Fuzzes the binary form of taxonomies, which is unpacked and then built anew. */
#include "graph/taxonomy_packed.h"
#include "fuzz/driver.h"
#include "graph/taxonomy_builder.h"

static Text packed(Work *work, const Taxonomy *taxonomy)
{
    TextBuffer out = {0};

    taxonomy_pack(work, taxonomy, &out);
    return buffer_text(&out);
}

static void parse(Work *work, Text input)
{
    Taxonomy received = taxonomy_unpack(work, input);
    TaxonomyBuilder builder = {.work = work};

    taxonomy_add_all(&builder, &received, 0);

    Taxonomy built = taxonomy_build(work, &builder);

    CHECK(text_equal(packed(work, &built), packed(work, &received)));
}

FUZZ_TARGET(parse)
