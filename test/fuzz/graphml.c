/* Fuzzes the GraphML reader. */
#include "format/xml.h"
#include "fuzz/records.h"

static void parse(Work *work, Text input)
{
    GraphmlOptions options = {.vertex_label = &TEXT("label"), .edge_label = &TEXT("kind")};

    CHECK(xml_declared_encoding(input).length <= input.length);
    read_graphml(work, decode_file(work, input).text, &options, CHECKING_SINK(work));
}

FUZZ_TARGET(parse)
