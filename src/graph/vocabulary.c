/* Numbers the ancestors of some labels, by walking up from each. */
#include "graph/vocabulary.h"

#include "base/bits.h"
#include "base/sort.h"

#define FEW_LABELS 16

typedef struct Term {
    uint32_t node; /* in the taxonomy, or NONE */
    NumberRange below;
} Term;

typedef struct Ascent {
    Work *work;
    const Taxonomy *taxonomy;
    Dictionary *texts;
    VECTOR(Term) terms;
    Words above;
} Ascent;

/* Labels come in ascending order, so a term's range also tells whether this walk has met it. */
static void reach(Ascent *ascent, uint32_t term, uint32_t label)
{
    NumberRange *below = &ascent->terms.items[term].below;

    if (below->high == label + 1)
        return;
    *below = (NumberRange){LEAST(below->low, label), label + 1};
    VECTOR_PUSH(ascent->work, ascent->above, term);
}

static void add_ancestors(Ascent *ascent, uint32_t label)
{
    const LabelLinks *parents = &ascent->taxonomy->parents;
    size_t first = ascent->above.count;

    reach(ascent, label, label);
    for (size_t next = first; next < ascent->above.count; next++) {
        uint32_t node = ascent->terms.items[ascent->above.items[next]].node;

        if (node == NONE)
            continue;
        for (uint32_t i = parents->start[node]; i < parents->start[node + 1]; i++) {
            uint32_t parent = parents->items[i];
            uint32_t term =
                dictionary_add(ascent->work, ascent->texts, ascent->taxonomy->labels[parent]);

            if (term == ascent->terms.count)
                VECTOR_PUSH(ascent->work, ascent->terms, (Term){parent, {NONE, 0}});
            reach(ascent, term, label);
        }
    }
    sort_words(ascent->work, ascent->above.items + first, ascent->above.count - first);
}

static const uint64_t *masks_of(Work *work, const Vocabulary *vocabulary)
{
    uint64_t *masks = NEW_ZERO(work, uint64_t, vocabulary->label_count);

    for (uint32_t label = 0; label < vocabulary->label_count; label++)
        for (size_t i = vocabulary->above_start[label]; i < vocabulary->above_start[label + 1]; i++)
            masks[label] |= bit_of(vocabulary->above[i]);
    return masks;
}

static void add_taxonomy(Work *work, Vocabulary *vocabulary, const Taxonomy *taxonomy)
{
    Ascent ascent = {.work = work, .taxonomy = taxonomy, .texts = &vocabulary->terms};
    size_t *start = NEW_ZERO(work, size_t, vocabulary->label_count + 1);

    for (uint32_t label = 0; label < vocabulary->label_count; label++) {
        VECTOR_PUSH(work, ascent.terms,
                    (Term){taxonomy_find(taxonomy, vocabulary->labels[label]), {NONE, 0}});
        work_poll(work, 32);
    }
    for (uint32_t label = 0; label < vocabulary->label_count; label++) {
        add_ancestors(&ascent, label);
        start[label + 1] = ascent.above.count;
        work_poll(work, 4);
    }
    if (ascent.above.count > vocabulary->label_count) {
        NumberRange *below = NEW(work, NumberRange, ascent.terms.count);

        for (size_t term = 0; term < ascent.terms.count; term++)
            below[term] = ascent.terms.items[term].below;
        vocabulary->below = below;
        vocabulary->above_start = start;
        vocabulary->above = ascent.above.items;
        vocabulary->masks = ascent.terms.count <= 64 ? masks_of(work, vocabulary) : NULL;
    }
    VECTOR_FREE(work, ascent.terms);
}

const Vocabulary *vocabulary_of(Work *work, const Text *labels, uint32_t count,
                                const Taxonomy *taxonomy)
{
    Vocabulary *vocabulary = NEW(work, Vocabulary, 1);

    *vocabulary = (Vocabulary){.label_count = count, .labels = labels};
    if (!count || (count <= FEW_LABELS && !taxonomy))
        return vocabulary;
    for (uint32_t label = 0; label < count; label++)
        dictionary_add(work, &vocabulary->terms, labels[label]);
    if (taxonomy)
        add_taxonomy(work, vocabulary, taxonomy);
    return vocabulary;
}

uint32_t vocabulary_find(const Vocabulary *vocabulary, Text text)
{
    if (dictionary_count(&vocabulary->terms))
        return dictionary_find(&vocabulary->terms, text);
    for (uint32_t label = 0; label < vocabulary->label_count; label++)
        if (text_equal(vocabulary->labels[label], text))
            return label;
    return NONE;
}

bool vocabulary_lists_above(const Vocabulary *vocabulary, uint32_t term, uint32_t label)
{
    const uint64_t *first = vocabulary->above + vocabulary->above_start[label];

    for (size_t count = vocabulary->above_start[label + 1] - vocabulary->above_start[label];
         count > 1; count -= count / 2)
        if (first[count / 2] <= term)
            first += count / 2;
    return *first == term;
}
