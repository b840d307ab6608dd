/* Random taxonomies against a matrix of their links, and failures of allocation. */
#include "base/hash.h"
#include "format/obo.h"
#include "format/taxonomy_text.h"
#include "graph/taxonomy_packed.h"
#include "support/check.h"

#define MOST_LABELS 48
#define ROUNDS 300

/* A parent has a lower number than its child. */
typedef struct Sample {
    uint32_t count;
    Text names[MOST_LABELS];
    bool link[MOST_LABELS][MOST_LABELS];
    bool is_a[MOST_LABELS][MOST_LABELS];
    uint32_t depths[MOST_LABELS];
} Sample;

static const Sample *random_sample(Work *work, uint64_t *seed)
{
    Sample *sample = NEW_ZERO(work, Sample, 1);
    uint32_t sparseness = 1 + random_below(seed, 20);

    sample->count = random_below(seed, MOST_LABELS + 1);
    for (uint32_t child = 0; child < sample->count; child++) {
        TextBuffer name = {0};

        buffer_printf(work, &name, "%c%u", "ab \"<,"[random_below(seed, 6)], child);
        sample->names[child] = buffer_text(&name);
        sample->is_a[child][child] = true;
        for (uint32_t parent = 0; parent < child; parent++) {
            if (random_below(seed, sparseness))
                continue;
            sample->link[child][parent] = true;
            sample->depths[child] = GREATEST(sample->depths[child], sample->depths[parent] + 1);
            for (uint32_t above = 0; above <= parent; above++)
                sample->is_a[child][above] |= sample->is_a[parent][above];
        }
    }
    return sample;
}

/* The labels from `depth` down, begun at a random one and with each link three times. */
static Taxonomy build(Work *work, const Sample *sample, uint32_t depth, uint64_t *seed)
{
    TaxonomyBuilder builder = {.work = work};
    uint32_t first = random_below(seed, MOST_LABELS);

    for (uint32_t i = 0; i < 3 * sample->count; i++) {
        uint32_t child = (first + i) % sample->count;

        if (sample->depths[child] < depth)
            continue;
        uint32_t number = taxonomy_add_label(&builder, sample->names[child]);

        for (uint32_t parent = 0; parent < child; parent++)
            if (sample->link[child][parent] && sample->depths[parent] >= depth)
                taxonomy_add_link(&builder, number,
                                  taxonomy_add_label(&builder, sample->names[parent]));
    }
    return taxonomy_build(work, &builder);
}

static Text packed(Work *work, Taxonomy taxonomy)
{
    TextBuffer out = {0};

    taxonomy_pack(work, &taxonomy, &out);
    return buffer_text(&out);
}

static uint32_t times_listed(const Indexes *list, uint32_t label)
{
    uint32_t times = 0;

    for (size_t i = 0; i < list->count; i++)
        times += list->items[i] == label;
    return times;
}

static void check_walks(Work *work, const Sample *sample, const Taxonomy *taxonomy, uint32_t a)
{
    uint32_t from = taxonomy_find(taxonomy, sample->names[a]);
    Indexes above = {0};
    Indexes below = {0};

    taxonomy_ancestors(work, taxonomy, from, &above);
    taxonomy_descendants(work, taxonomy, from, &below);
    CHECK(above.items[0] == from && below.items[0] == from);
    for (uint32_t b = 0; b < sample->count; b++) {
        uint32_t to = taxonomy_find(taxonomy, sample->names[b]);

        CHECK(times_listed(&above, to) == sample->is_a[a][b]);
        CHECK(times_listed(&below, to) == sample->is_a[b][a]);
        CHECK(taxonomy_is_a(work, taxonomy, sample->names[a], sample->names[b]) ==
              sample->is_a[a][b]);
    }
}

static void check_sample(Work *work, void *first_seed)
{
    uint64_t seed = *(uint64_t *)first_seed;
    const Sample *sample = random_sample(work, &seed);
    Text bytes = packed(work, build(work, sample, 0, &seed));
    Taxonomy taxonomy = taxonomy_unpack(work, bytes);
    TaxonomyBuilder trimmed = {.work = work};
    uint32_t levels = random_below(&seed, 4);
    TextBuffer text = {0};

    CHECK(taxonomy.label_count == sample->count);
    if (sample->count)
        check_walks(work, sample, &taxonomy, random_below(&seed, sample->count));
    taxonomy_print(work, &taxonomy, &text);
    CHECK(text_equal(packed(work, taxonomy_parse(work, buffer_text(&text))), bytes));
    taxonomy_add_all(&trimmed, &taxonomy, levels);
    CHECK(text_equal(packed(work, taxonomy_build(work, &trimmed)),
                     packed(work, build(work, sample, levels, &seed))));
}

static void walks_forms_and_trimming_agree_with_the_matrix(Work *work)
{
    for (uint64_t seed = 0; seed < ROUNDS; seed++)
        check_sample(work, &seed);
}

static void read_small_ontology(Work *work, void *argument)
{
    Ontology ontology = read_obo(work, TEXT("[Term]\nid: a\\:1\nname: x\\\ny\nalt_id: b\nis_a: c"));
    TaxonomyBuilder builder = {.work = work};

    (void)argument;
    taxonomy_add_ontology(&builder, &ontology, (bool[]){true}, NONE);
    CHECK(taxonomy_build(work, &builder).label_count == 3);
}

static void allocations_fail_cleanly(Work *work)
{
    (void)work;
    check_allocation_failures(check_sample, &(uint64_t){3});
    check_allocation_failures(read_small_ontology, NULL);
}

int main(void)
{
    RUN(walks_forms_and_trimming_agree_with_the_matrix);
    RUN(allocations_fail_cleanly);
    return 0;
}
