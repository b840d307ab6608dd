/*
 * Memory, failure and cancellation: what every function of the core is handed.
 *
 * A Work owns all that is allocated through it, and no stack frame owns anything. That is what
 * makes it safe for a failure, an exhausted budget or a cancellation to unwind straight to the
 * nearest work_try, which turns it into a status. So allocations never return NULL, and callers
 * check nothing. Whatever else must be given back (threads, a library's objects) is registered
 * with work_defer. Code that a library calls back must not unwind through the library.
 *
 * Works nest. All those of one call share its budget; each is used by one thread at a time.
 */
#ifndef GGPM_BASE_WORK_H
#define GGPM_BASE_WORK_H

#include <pthread.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NONE UINT32_MAX /* no such index */
#define LEAST(a, b) ((a) < (b) ? (a) : (b))
#define GREATEST(a, b) ((a) > (b) ? (a) : (b))
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Each kind has its SQLSTATE. */
typedef enum FailureKind {
    FAIL_SYNTAX,      /* 22P02 */
    FAIL_BINARY,      /* 22P03 */
    FAIL_ARGUMENT,    /* 22023 */
    FAIL_DATA,        /* 22000 */
    FAIL_ENCODING,    /* 22021 */
    FAIL_UNSUPPORTED, /* 0A000 */
    FAIL_LIMIT,       /* 54000 */
    FAIL_MEMORY,      /* 53200 */
    FAIL_RESOURCES,   /* 53000 */
    FAIL_STOPPED,     /* 57014 */
} FailureKind;

typedef struct Failure {
    FailureKind kind;
    char message[512];
    char hint[256]; /* may be empty */
} Failure;

typedef struct Work Work;

/*
 * How the program that embeds the core takes part. Called only on the thread that began the work.
 */
typedef struct WorkHost {
    void (*attend)(void *context);         /* called every millisecond or so; may not return */
    void (*raise)(const Failure *failure); /* a failure outside any work_try; does not return */
    void *context;
} WorkHost;

typedef struct Budget {
    size_t limit;
    atomic_size_t used;
    atomic_size_t peak;
    atomic_long fuse;     /* for tests: if positive, the allocation that brings it to zero fails */
    pthread_mutex_t lock; /* guards the lists of blocks */
} Budget;

/* The state of one thread. */
typedef struct Lane {
    int64_t patience; /* steps left until the next work_attend */
    WorkHost host;
    jmp_buf *landing;
    Failure failure;
    pthread_mutex_t *held;
    struct Team *team; /* the threads that this one has started or belongs to */
    const struct TeamHooks *team_hooks;
} Lane;

typedef struct WorkBlock {
    struct WorkBlock *previous;
    struct WorkBlock *next;
    size_t size;
    size_t padding; /* keeps what follows aligned to 16 bytes */
} WorkBlock;

struct Work {
    char *next; /* the free part of the newest chunk */
    char *end;
    Lane *lane;
    Budget *budget;
    struct WorkChunk *chunks;
    struct WorkChunk *spare;
    WorkBlock blocks; /* head of a ring */
    struct WorkCleanup *cleanups;
    Work *parent;
    Work *children;
    Work *sibling;
};

typedef struct WorkMark {
    struct WorkChunk *chunk;
    char *next;
} WorkMark;

/* What a running team needs to hear from the lanes in it. */
typedef struct TeamHooks {
    void (*attend)(Work *work);
    void (*halt)(Work *work);
} TeamHooks;

/* Begins a call that may use `limit` bytes. `host` may be NULL. Returns NULL if malloc fails. */
Work *work_begin(size_t limit, const WorkHost *host);

/* Begins a scope whose memory can be given back before the parent's. It ends with the parent. */
Work *work_begin_inner(Work *parent);

/* As work_begin_inner, for another thread. */
Work *work_begin_lane(Work *parent);

/* Lets the thread that uses `user` use a work that outlives it. Afterwards it may only be ended. */
void work_lend(Work *work, const Work *user);

/* Runs the deferred actions, newest first, and frees everything, inner works included. */
void work_end(Work *work);

void work_defer(Work *work, void (*action)(void *), void *argument);

/* Stack-like allocation, aligned to 16 bytes. Releasing a mark frees all that came after it. */
void *work_alloc(Work *work, size_t count, size_t size) __attribute__((returns_nonnull));
void *work_alloc_zero(Work *work, size_t count, size_t size) __attribute__((returns_nonnull));
void *work_copy(Work *work, const void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));
WorkMark work_mark(const Work *work);
void work_release(Work *work, WorkMark mark);

/* Clears `size` bytes, and can be stopped meanwhile: the system is slow to supply fresh pages. */
void *work_zero(Work *work, void *items, size_t size) __attribute__((returns_nonnull));

#define NEW(work, type, count) ((type *)work_alloc(work, count, sizeof(type)))
#define NEW_ZERO(work, type, count) ((type *)work_alloc_zero(work, count, sizeof(type)))

/*
 * Blocks that can grow, and that marks leave alone. A block belongs to the work that first
 * allocated it (from NULL), whichever work of the call resizes or frees it later.
 */
void *work_resize(Work *work, void *block, size_t count, size_t size)
    __attribute__((returns_nonnull));
void work_free(Work *work, void *block);

/* Makes `owner` the owner of a block, so that it outlives the work that allocated it. */
void work_hand_over(Work *owner, void *block);

/* Counts memory that a library allocates. */
void work_charge(Work *work, size_t size);
void work_refund(Work *work, size_t size);

/* The bytes left in the budget. */
size_t work_room(const Work *work);

/* Messages follow PostgreSQL's style guide. */
_Noreturn void work_fail(Work *work, FailureKind kind, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
_Noreturn void work_fail_hint(Work *work, FailureKind kind, const char *hint, const char *format,
                              ...) __attribute__((format(printf, 4, 5)));
_Noreturn void work_raise(Work *work, const Failure *failure);

/* Runs `body`. Returns false and fills in `failure` if it failed. */
bool work_try(Work *work, void (*body)(Work *, void *), void *argument, Failure *failure);

/* Stops and joins the threads that this one started. A host calls it before it leaves a hook. */
void work_halt(Work *work);

/* One lock at a time, which a failure releases. */
void work_lock(Work *work, pthread_mutex_t *mutex);
void work_unlock(Work *work);

/* Gives the host its turn now. Does not return if the call has been stopped. */
void work_attend(Work *work);

/* Every loop that can run long reports its steps here. A step is some nanoseconds of work. */
static inline void work_poll(Work *work, size_t steps)
{
    work->lane->patience -= (int64_t)steps;
    if (__builtin_expect(work->lane->patience < 0, 0))
        work_attend(work);
}

/* Seconds on a clock that never goes back. */
double clock_seconds(void);

#endif
