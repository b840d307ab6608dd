/* Fuzzes the gSpan reader. */
#include "fuzz/records.h"

static void parse(Work *work, Text input)
{
    read_gspan(work, decode_file(work, input).text, input.length % 2, CHECKING_SINK(work));
}

FUZZ_TARGET(parse)
