/*
 * Labels and links are sorted at the end, so that the result depends only on which there are: equal
 * taxonomies are equal in memory, and so in their stored form.
 */
#include "graph/taxonomy_builder.h"

#include "base/sort.h"
#include "graph/graph.h"

#define CYCLE_BYTES 350 /* of a message */

typedef struct NumberedLabel {
    Text text;
    uint32_t number;
} NumberedLabel;

static uint64_t link_of(uint32_t child, uint32_t parent)
{
    return (uint64_t)child << 32 | parent;
}

/* Returns how many are left. */
static size_t sort_distinct_links(Work *work, uint64_t *links, size_t count)
{
    size_t kept = 0;

    sort_words(work, links, count);
    for (size_t i = 0; i < count; i++) {
        if (!kept || links[kept - 1] != links[i])
            links[kept++] = links[i];
        work_poll(work, 1);
    }
    if (kept > MAX_TAXONOMY_LINKS)
        work_fail(work, FAIL_LIMIT, "a taxonomy can have at most %d links", MAX_TAXONOMY_LINKS);
    return kept;
}

void check_taxonomy_label(Work *work, Text label)
{
    if (label.length > MAX_LABEL_BYTES)
        work_fail(work, FAIL_LIMIT, "a label has %zu bytes, and the limit is %d", label.length,
                  MAX_LABEL_BYTES);
}

uint32_t taxonomy_add_label(TaxonomyBuilder *builder, Text label)
{
    check_taxonomy_label(builder->work, label);
    uint32_t number = dictionary_add(builder->work, &builder->labels, label);

    if (number >= MAX_TAXONOMY_LABELS)
        work_fail(builder->work, FAIL_LIMIT, "a taxonomy can have at most %d labels",
                  MAX_TAXONOMY_LABELS);
    return number;
}

void taxonomy_add_link(TaxonomyBuilder *builder, uint32_t child, uint32_t parent)
{
    Words *links = &builder->links;

    /*
     * An aggregate may see one link a billion times: drop repeats before growing on their account.
     */
    if (links->count == links->capacity && links->count > 2 * builder->labels.texts.count) {
        links->count = sort_distinct_links(builder->work, links->items, links->count);
        VECTOR_RESERVE(builder->work, *links, 2 * links->count);
    }
    VECTOR_PUSH(builder->work, *links, link_of(child, parent));
    work_poll(builder->work, 2);
}

void taxonomy_add_all(TaxonomyBuilder *builder, const Taxonomy *taxonomy, uint32_t skipped_levels)
{
    Work *scratch = work_begin_inner(builder->work);
    const uint32_t *depths = taxonomy_depths(scratch, taxonomy);
    uint32_t *numbers = NEW(scratch, uint32_t, taxonomy->label_count);
    LabelLinks parents = taxonomy->parents;

    for (uint32_t label = 0; label < taxonomy->label_count; label++)
        numbers[label] = depths[label] < skipped_levels
                             ? NONE
                             : taxonomy_add_label(builder, taxonomy->labels[label]);
    for (uint32_t label = 0; label < taxonomy->label_count; label++) {
        for (uint32_t i = parents.start[label]; i < parents.start[label + 1]; i++)
            if (numbers[parents.items[i]] != NONE)
                taxonomy_add_link(builder, numbers[label], numbers[parents.items[i]]);
        work_poll(scratch, 1 + links_count(parents, label));
    }
    work_end(scratch);
}

/* A label without a depth has a parent without one, so these steps lead into a cycle. */
static uint32_t step_up(Work *work, const Taxonomy *taxonomy, const uint32_t *depths,
                        uint32_t label)
{
    const uint32_t *parent = &taxonomy->parents.items[taxonomy->parents.start[label]];

    work_poll(work, 4 + links_count(taxonomy->parents, label));
    while (depths[*parent] != NONE)
        parent++;
    return *parent;
}

static _Noreturn void fail_on_cycle(Work *work, const Taxonomy *taxonomy, const uint32_t *depths,
                                    uint32_t first)
{
    bool *seen = NEW_ZERO(work, bool, taxonomy->label_count);
    TextBuffer cycle = {0};
    uint32_t length = 0;
    uint32_t shown = 0;

    for (; !seen[first]; first = step_up(work, taxonomy, depths, first))
        seen[first] = true;
    for (uint32_t label = first; !length || label != first; length++) {
        if (cycle.count < CYCLE_BYTES - 64) {
            buffer_printf(work, &cycle, "\"%.*s\" < ", TEXT_SHOWN(taxonomy->labels[label]));
            shown++;
        }
        label = step_up(work, taxonomy, depths, label);
    }
    if (shown < length)
        buffer_printf(work, &cycle, "(%u more) < ", length - shown);
    work_fail_hint(work, FAIL_DATA,
                   length > 1 ? ""
                              : "If a table gives a root itself as its parent, pass "
                                "NULLIF(parent, child) to taxonomy_agg.",
                   "the taxonomy has a cycle: %.*s\"%.*s\"", (int)cycle.count, cycle.items,
                   TEXT_SHOWN(taxonomy->labels[first]));
}

static void check_no_cycle(Work *work, const Taxonomy *taxonomy)
{
    WorkMark mark = work_mark(work);
    const uint32_t *depths = taxonomy_depths(work, taxonomy);

    for (uint32_t label = 0; label < taxonomy->label_count; label++)
        if (depths[label] == NONE)
            fail_on_cycle(work, taxonomy, depths, label);
    work_release(work, mark);
}

static int compare_labels(const void *a, const void *b, void *work)
{
    Text left = ((const NumberedLabel *)a)->text;

    work_poll(work, 4 + left.length / 16);
    return text_compare(left, ((const NumberedLabel *)b)->text);
}

/* Fills in `labels`, and returns each number's index in it. */
static uint32_t *sort_labels(Work *work, const Dictionary *dictionary, Text *labels)
{
    uint32_t count = dictionary_count(dictionary);
    uint32_t *indexes = NEW(work, uint32_t, count);
    WorkMark mark = work_mark(work);
    NumberedLabel *sorted = NEW(work, NumberedLabel, count);

    for (uint32_t i = 0; i < count; i++) {
        sorted[i] = (NumberedLabel){dictionary->texts.items[i], i};
        work_poll(work, 2);
    }
    sort_items(work, sorted, count, sizeof *sorted, compare_labels, work);
    for (uint32_t i = 0; i < count; i++) {
        labels[i] = sorted[i].text;
        indexes[sorted[i].number] = i;
        work_poll(work, 4);
    }
    work_release(work, mark);
    return indexes;
}

Taxonomy taxonomy_build(Work *work, const TaxonomyBuilder *builder)
{
    uint32_t count = dictionary_count(&builder->labels);
    Text *labels = NEW(work, Text, count);
    uint32_t *start = NEW(work, uint32_t, (size_t)count + 1);
    uint32_t *parents = NEW(work, uint32_t, builder->links.count);
    WorkMark mark = work_mark(work);
    const uint32_t *indexes = sort_labels(work, &builder->labels, labels);
    uint64_t *links = NEW(work, uint64_t, builder->links.count);

    for (size_t i = 0; i < builder->links.count; i++) {
        uint64_t link = builder->links.items[i];

        links[i] = link_of(indexes[link >> 32], indexes[(uint32_t)link]);
        work_poll(work, 4);
    }
    size_t link_count = sort_distinct_links(work, links, builder->links.count);

    for (uint32_t label = 0, i = 0; label <= count; label++) {
        for (start[label] = i; i < link_count && links[i] >> 32 == label; i++)
            parents[i] = (uint32_t)links[i];
        work_poll(work, 1 + i - start[label]);
    }
    work_release(work, mark);

    Taxonomy taxonomy = {.label_count = count, .labels = labels, .parents = {start, parents}};

    taxonomy.children = links_reversed(work, taxonomy.parents, count);
    check_no_cycle(work, &taxonomy);
    return taxonomy;
}
