/* Fuzzes the text form of taxonomies: what is accepted must be printed so that it reads back. */
#include "format/taxonomy_text.h"
#include "fuzz/driver.h"

static Text reprint(Work *work, Text text)
{
    Taxonomy taxonomy = taxonomy_parse(work, text);
    TextBuffer out = {0};

    taxonomy_print(work, &taxonomy, &out);
    return buffer_text(&out);
}

static void parse(Work *work, Text input)
{
    Text printed = reprint(work, input);
    Work *strict = check_work();

    CHECK(text_equal(reprint(strict, printed), printed));
    work_end(strict);
}

FUZZ_TARGET(parse)
