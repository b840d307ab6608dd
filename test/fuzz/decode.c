/* Any bytes decode to clean UTF-8, or fail. */
#include "fuzz/records.h"

static void parse(Work *work, Text input)
{
    check_utf8(work, decode_file(work, input).text);
}

FUZZ_TARGET(parse)
