/* Writes and reads the packed form of a taxonomy. */
#include "graph/taxonomy_packed.h"

#include "base/varint.h"
#include "graph/graph.h"

#define FORMAT_VERSION 1

static void add_number(Work *work, TextBuffer *out, uint32_t number)
{
    VECTOR_RESERVE(work, *out, out->count + VARINT_MAX_BYTES);
    out->count = (size_t)(put_varint(out->items + out->count, number) - out->items);
    work_poll(work, 2);
}

static void add_label(Work *work, TextBuffer *out, Text before, Text label)
{
    uint32_t shared = 0;

    while (shared < LEAST(before.length, label.length) &&
           before.bytes[shared] == label.bytes[shared])
        shared++;
    add_number(work, out, shared);
    add_number(work, out, (uint32_t)label.length - shared);
    buffer_add(work, out, (Text){label.bytes + shared, label.length - shared});
    work_poll(work, label.length);
}

void taxonomy_pack(Work *work, const Taxonomy *taxonomy, TextBuffer *out)
{
    LabelLinks parents = taxonomy->parents;

    add_number(work, out, FORMAT_VERSION);
    add_number(work, out, taxonomy->label_count);
    add_number(work, out, parents.start[taxonomy->label_count]);
    for (uint32_t label = 0; label < taxonomy->label_count; label++)
        add_label(work, out, label ? taxonomy->labels[label - 1] : TEXT(""),
                  taxonomy->labels[label]);
    for (uint32_t label = 0; label < taxonomy->label_count; label++) {
        add_number(work, out, links_count(parents, label));
        for (uint32_t i = parents.start[label]; i < parents.start[label + 1]; i++)
            add_number(work, out, parents.items[i]);
    }
}

static Text take_label(Unpacker *in, Text before)
{
    uint32_t shared = take_index(in, (uint32_t)before.length + 1);
    Text rest = take_text(in);

    if (shared + rest.length > MAX_LABEL_BYTES)
        unpack_fail(in, "a label is too long");
    char *bytes = NEW(in->work, char, shared + rest.length);

    memcpy(bytes, before.bytes, shared);
    memcpy(bytes + shared, rest.bytes, rest.length);
    work_poll(in->work, 8 + (shared + rest.length) / 4);
    return (Text){bytes, shared + rest.length};
}

static Text *take_labels(Unpacker *in, uint32_t count)
{
    Text *labels = NEW(in->work, Text, count);

    for (uint32_t i = 0; i < count; i++) {
        labels[i] = take_label(in, i ? labels[i - 1] : TEXT(""));
        if (i && text_compare(labels[i - 1], labels[i]) >= 0)
            unpack_fail(in, "the labels are not in ascending order");
    }
    return labels;
}

static LabelLinks take_parents(Unpacker *in, uint32_t label_count, uint32_t link_count)
{
    uint32_t *start = NEW(in->work, uint32_t, (size_t)label_count + 1);
    uint32_t *items = NEW(in->work, uint32_t, link_count);

    start[0] = 0;
    for (uint32_t label = 0; label < label_count; label++) {
        start[label + 1] = start[label] + take_index(in, link_count - start[label] + 1);
        for (uint32_t i = start[label]; i < start[label + 1]; i++) {
            items[i] = take_index(in, label_count);
            if (i > start[label] && items[i - 1] >= items[i])
                unpack_fail(in, "the parents of a label are not in ascending order");
            work_poll(in->work, 2);
        }
        work_poll(in->work, 1);
    }
    if (start[label_count] != link_count)
        unpack_fail(in, "the number of links is wrong");
    return (LabelLinks){start, items};
}

Taxonomy taxonomy_unpack(Work *work, Text packed)
{
    Unpacker in = {work, "taxonomy", packed.bytes, packed.bytes + packed.length};
    uint32_t version = take_varint(&in);

    if (version != FORMAT_VERSION)
        work_fail(work, FAIL_BINARY, "unsupported taxonomy format version %u", version);
    Taxonomy taxonomy = {.label_count = take_count(&in)};
    uint32_t link_count = take_count(&in);

    taxonomy.labels = take_labels(&in, taxonomy.label_count);
    taxonomy.parents = take_parents(&in, taxonomy.label_count, link_count);
    if (in.next != in.end)
        unpack_fail(&in, "there are bytes after its end");
    taxonomy.children = links_reversed(work, taxonomy.parents, taxonomy.label_count);
    return taxonomy;
}
