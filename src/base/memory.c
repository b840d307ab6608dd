/* A Work's memory: chunks for stack-like allocation, blocks that grow, and the budget over both. */
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

#define ALIGNMENT 16
#define FIRST_CHUNK 4096
#define LARGEST_CHUNK ((size_t)256 * 1024)

/* Under a sanitizer each allocation gets a chunk of its own, so that overruns are seen. */
#if defined(__SANITIZE_ADDRESS__)
#define SEPARATE_ALLOCATIONS true
#elif defined(__has_feature)
#define SEPARATE_ALLOCATIONS __has_feature(address_sanitizer)
#else
#define SEPARATE_ALLOCATIONS false
#endif

typedef struct WorkChunk {
    struct WorkChunk *older;
    size_t size; /* with this header */
} WorkChunk;

static _Noreturn void fail_over_budget(Work *work)
{
    work_fail_hint(work, FAIL_MEMORY,
                   "Raise ggpm.max_memory. When mining, a higher min_support, a lower max_edges "
                   "or fewer ggpm.threads need less.",
                   "working memory exceeds ggpm.max_memory (%zu kB)", work->budget->limit / 1024);
}

static _Noreturn void fail_in_malloc(Work *work, size_t charged)
{
    work_refund(work, charged);
    work_fail_hint(work, FAIL_MEMORY, "The system has less memory free than ggpm.max_memory.",
                   "out of memory");
}

void work_charge(Work *work, size_t size)
{
    Budget *budget = work->budget;
    size_t used = atomic_fetch_add(&budget->used, size) + size;

    if (used > budget->limit || (budget->fuse > 0 && atomic_fetch_sub(&budget->fuse, 1) == 1)) {
        work_refund(work, size);
        fail_over_budget(work);
    }
    size_t peak = budget->peak;
    while (used > peak && !atomic_compare_exchange_weak(&budget->peak, &peak, used))
        continue;
}

void work_refund(Work *work, size_t size)
{
    atomic_fetch_sub(&work->budget->used, size);
}

size_t work_room(const Work *work)
{
    size_t used = atomic_load_explicit(&work->budget->used, memory_order_relaxed);

    return used < work->budget->limit ? work->budget->limit - used : 0;
}

static size_t total_size(Work *work, size_t count, size_t size)
{
    size_t total;

    if (__builtin_mul_overflow(count, size, &total) || total > SIZE_MAX / 1024)
        fail_over_budget(work);
    return total;
}

static void free_chunk(Work *work, WorkChunk *chunk)
{
    work_refund(work, chunk->size);
    free(chunk);
}

static void add_chunk(Work *work, size_t needed)
{
    WorkChunk *chunk = work->spare;
    size_t size = sizeof(WorkChunk) + needed;

    if (chunk && chunk->size >= size) {
        work->spare = NULL;
    } else {
        size_t usual = work->chunks ? LEAST(2 * work->chunks->size, LARGEST_CHUNK) : FIRST_CHUNK;

        if (!SEPARATE_ALLOCATIONS)
            size = GREATEST(size, usual);
        work_charge(work, size);
        chunk = malloc(size);
        if (!chunk)
            fail_in_malloc(work, size);
        chunk->size = size;
    }
    chunk->older = work->chunks;
    work->chunks = chunk;
    work->next = (char *)(chunk + 1);
    work->end = (char *)chunk + chunk->size;
}

void *work_alloc(Work *work, size_t count, size_t size)
{
    size_t total = total_size(work, count, size);

    if (!SEPARATE_ALLOCATIONS)
        total = (total + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (SEPARATE_ALLOCATIONS || !work->next || total > (size_t)(work->end - work->next))
        add_chunk(work, total);
    char *start = work->next;
    work->next += total;
    return start;
}

void *work_zero(Work *work, void *items, size_t size)
{
    char *next = items;

    for (; size > LARGEST_CHUNK; size -= LARGEST_CHUNK, next += LARGEST_CHUNK) {
        memset(next, 0, LARGEST_CHUNK);
        work_attend(work);
    }
    memset(next, 0, size);
    return items;
}

void *work_alloc_zero(Work *work, size_t count, size_t size)
{
    return work_zero(work, work_alloc(work, count, size), count * size);
}

void *work_copy(Work *work, const void *items, size_t count, size_t size)
{
    void *copy = work_alloc(work, count, size);

    return count ? memcpy(copy, items, count * size) : copy;
}

WorkMark work_mark(const Work *work)
{
    return (WorkMark){work->chunks, work->next};
}

void work_release(Work *work, WorkMark mark)
{
    while (work->chunks != mark.chunk) {
        WorkChunk *chunk = work->chunks;

        work->chunks = chunk->older;
        /* One spare chunk keeps a loop at a chunk's end from calling malloc each time round. */
        if (SEPARATE_ALLOCATIONS || chunk->size > LARGEST_CHUNK) {
            free_chunk(work, chunk);
            continue;
        }
        if (work->spare)
            free_chunk(work, work->spare);
        work->spare = chunk;
    }
    work->next = mark.next;
    work->end = mark.chunk ? (char *)mark.chunk + mark.chunk->size : NULL;
}

static void link_block(WorkBlock *block, WorkBlock *previous)
{
    block->previous = previous;
    block->next = previous->next;
    block->next->previous = previous->next = block;
}

static void unlink_block(const WorkBlock *block)
{
    block->previous->next = block->next;
    block->next->previous = block->previous;
}

void *work_resize(Work *work, void *items, size_t count, size_t size)
{
    WorkBlock *old = items ? (WorkBlock *)items - 1 : NULL;
    size_t old_size = old ? old->size : 0;
    size_t new_size = sizeof(WorkBlock) + total_size(work, count, size);
    size_t growth = new_size > old_size ? new_size - old_size : 0;

    work_charge(work, growth);
    pthread_mutex_lock(&work->budget->lock);
    WorkBlock *block = realloc(old, new_size);
    if (block && old_size)
        block->previous->next = block->next->previous = block;
    else if (block)
        link_block(block, &work->blocks);
    pthread_mutex_unlock(&work->budget->lock);
    if (!block)
        fail_in_malloc(work, growth);
    work_refund(work, old_size + growth - new_size);
    block->size = new_size;
    return block + 1;
}

void work_free(Work *work, void *items)
{
    if (!items)
        return;
    WorkBlock *block = (WorkBlock *)items - 1;

    pthread_mutex_lock(&work->budget->lock);
    unlink_block(block);
    pthread_mutex_unlock(&work->budget->lock);
    work_refund(work, block->size);
    free(block);
}

void work_hand_over(Work *owner, void *items)
{
    WorkBlock *block = (WorkBlock *)items - 1;

    pthread_mutex_lock(&owner->budget->lock);
    unlink_block(block);
    link_block(block, &owner->blocks);
    pthread_mutex_unlock(&owner->budget->lock);
}

void memory_free_all(Work *work)
{
    work_release(work, (WorkMark){0});
    if (work->spare)
        free_chunk(work, work->spare);
    pthread_mutex_lock(&work->budget->lock);
    for (WorkBlock *block = work->blocks.next, *next; block != &work->blocks; block = next) {
        next = block->next;
        work_refund(work, block->size);
        free(block);
    }
    pthread_mutex_unlock(&work->budget->lock);
}
