/* An open-addressing table that is at most half full. */
#include "base/dictionary.h"

#include "base/hash.h"

/* The slot that holds the text, or the free one where it belongs. */
static uint64_t *find_slot(const Dictionary *dictionary, Text text, uint32_t hash)
{
    for (size_t at = hash;; at++) {
        uint64_t *slot = &dictionary->slots[at & (dictionary->slot_count - 1)];

        if (!*slot ||
            (*slot >> 32 == hash && text_equal(dictionary->texts.items[(uint32_t)*slot - 1], text)))
            return slot;
    }
}

static void grow(Work *work, Dictionary *dictionary)
{
    size_t count = GREATEST(2 * dictionary->slot_count, 32);
    uint64_t *slots = work_resize(work, NULL, count, sizeof *slots);

    work_zero(work, slots, count * sizeof *slots);
    for (size_t i = 0; i < dictionary->slot_count; i++) {
        size_t at = dictionary->slots[i] >> 32;

        if (!dictionary->slots[i])
            continue;
        while (slots[at & (count - 1)])
            at++;
        slots[at & (count - 1)] = dictionary->slots[i];
        work_poll(work, 2);
    }
    work_free(work, dictionary->slots);
    dictionary->slots = slots;
    dictionary->slot_count = count;
}

uint32_t dictionary_add(Work *work, Dictionary *dictionary, Text text)
{
    uint32_t hash = (uint32_t)hash_bytes(text.bytes, text.length);

    work_poll(work, 4 + text.length / 4);
    if (2 * dictionary->texts.count >= dictionary->slot_count)
        grow(work, dictionary);
    uint64_t *slot = find_slot(dictionary, text, hash);
    if (!*slot) {
        if (dictionary->texts.count == INT32_MAX)
            work_fail(work, FAIL_LIMIT, "more than %d distinct values", INT32_MAX);
        VECTOR_PUSH(work, dictionary->texts, text_copy(work, text));
        *slot = (uint64_t)hash << 32 | dictionary->texts.count;
    }
    return (uint32_t)*slot - 1;
}

uint32_t dictionary_find(const Dictionary *dictionary, Text text)
{
    if (!dictionary->slot_count)
        return NONE;
    return (uint32_t)*find_slot(dictionary, text, (uint32_t)hash_bytes(text.bytes, text.length)) -
           1;
}

void dictionary_clear(Work *work, Dictionary *dictionary)
{
    if (dictionary->slot_count > 512)
        dictionary_free(work, dictionary);
    else if (dictionary->texts.count)
        memset(dictionary->slots, 0, dictionary->slot_count * sizeof *dictionary->slots);
    dictionary->texts.count = 0;
}

void dictionary_free(Work *work, Dictionary *dictionary)
{
    work_free(work, dictionary->texts.items);
    work_free(work, dictionary->slots);
    *dictionary = (Dictionary){0};
}
