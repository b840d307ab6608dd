/*
 * What the numbered labels of hosts mean to a pattern.
 *
 * A term is anything that a pattern can ask for and get: a label, or an ancestor of one. The labels
 * are the first terms. Size follows the labels and their ancestors, not the taxonomy.
 */
#ifndef GGPM_GRAPH_VOCABULARY_H
#define GGPM_GRAPH_VOCABULARY_H

#include "base/dictionary.h"
#include "graph/taxonomy.h"

/* The numbers from `low` up to, and without, `high`. */
typedef struct NumberRange {
    uint32_t low;
    uint32_t high;
} NumberRange;

typedef struct Vocabulary {
    uint32_t label_count;
    const Text *labels;
    Dictionary terms; /* empty if the labels are few and there is no taxonomy */

    /* The rest is NULL if no label has a parent. */
    const NumberRange *below; /* by term: holds the labels that it covers, and maybe others */
    const size_t *above_start;
    const uint64_t *above; /* for each label, the terms that cover it, ascending */
    const uint64_t *masks; /* the same as one word for each label, if there are at most 64 terms */
} Vocabulary;

/* The labels are distinct and outlive the result. `taxonomy` may be NULL, and need not. */
const Vocabulary *vocabulary_of(Work *work, const Text *labels, uint32_t count,
                                const Taxonomy *taxonomy);

/* The term with this text, or NONE. */
uint32_t vocabulary_find(const Vocabulary *vocabulary, Text text);

bool vocabulary_lists_above(const Vocabulary *vocabulary, uint32_t term, uint32_t label);

/* Whether the term is a label, and covers no other. */
static inline bool vocabulary_is_exact(const Vocabulary *vocabulary, uint32_t term)
{
    return !vocabulary->above ||
           (vocabulary->below[term].low == term && vocabulary->below[term].high == term + 1);
}

/* Whether the term is the label or one of its ancestors. */
static inline bool vocabulary_covers(const Vocabulary *vocabulary, uint32_t term, uint32_t label)
{
    if (!vocabulary->above)
        return term == label;
    if (vocabulary->masks)
        return vocabulary->masks[label] >> term & 1;
    return vocabulary_lists_above(vocabulary, term, label);
}

#endif
