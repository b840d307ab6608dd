/* Numbers distinct strings of bytes from 0, in the order of their arrival. */
#ifndef GGPM_BASE_DICTIONARY_H
#define GGPM_BASE_DICTIONARY_H

#include "base/text.h"

/* A zeroed dictionary is empty. */
typedef struct Dictionary {
    VECTOR(Text) texts; /* by number */
    uint64_t *slots;    /* half a hash above the number plus one, or 0 */
    size_t slot_count;
} Dictionary;

/* The text's number. A new text is copied with work_alloc, so mind marks. */
uint32_t dictionary_add(Work *work, Dictionary *dictionary, Text text);

/* The text's number, or NONE. */
uint32_t dictionary_find(const Dictionary *dictionary, Text text);

/* Empties the dictionary, and keeps its tables if they are small. */
void dictionary_clear(Work *work, Dictionary *dictionary);

/* Frees the tables, but not the copies, and leaves the dictionary empty. */
void dictionary_free(Work *work, Dictionary *dictionary);

static inline uint32_t dictionary_count(const Dictionary *dictionary)
{
    return (uint32_t)dictionary->texts.count;
}

#endif
