/* Fuzzes the TUDataset reader. The input is its files, with a | between them. */
#include "format/lines.h"
#include "fuzz/records.h"

static void parse(Work *work, Text input)
{
    Text rest = decode_file(work, input).text;
    Text parts[5];
    const Text *files[5] = {NULL, &TEXT("")};

    for (int i = 0; i < 5; i++) {
        const char *bar = memchr(rest.bytes, '|', rest.length);

        parts[i] = (Text){rest.bytes, bar ? (size_t)(bar - rest.bytes) : rest.length};
        files[i] = &parts[i];
        if (!bar)
            break;
        rest = text_from(rest, parts[i].length + 1);
    }
    read_tudataset(work, &(TudatasetFiles){files[0], files[1], files[2], files[3], files[4]},
                   input.length % 2, CHECKING_SINK(work));
}

FUZZ_TARGET(parse)
