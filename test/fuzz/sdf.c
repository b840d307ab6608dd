/* Fuzzes the readers of SDF and of single molfiles. */
#include "format/molfile.h"
#include "fuzz/records.h"

static void parse(Work *work, Text input)
{
    Text text = decode_file(work, input).text;

    read_sdf(work, text, CHECKING_SINK(work));
    check_record(work, &(Record){.graph = graph_from_molfile(work, text)});
}

FUZZ_TARGET(parse)
