/* The life of a Work, and how it fails. Its memory is in memory.c. */
#include "base/work.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/memory.h"

#define STEPS_BETWEEN_ATTENDS 32768

typedef struct WorkCleanup {
    struct WorkCleanup *older;
    void (*action)(void *);
    void *argument;
} WorkCleanup;

typedef struct RootWork {
    Work work;
    Lane lane;
    Budget budget;
} RootWork;

static void start_work(Work *work, Lane *lane, Budget *budget)
{
    *work = (Work){.lane = lane, .budget = budget};
    work->blocks.next = work->blocks.previous = &work->blocks;
}

static void start_lane(Lane *lane, const WorkHost *host)
{
    lane->patience = STEPS_BETWEEN_ATTENDS;
    lane->host = host ? *host : (WorkHost){0};
    lane->landing = NULL;
    lane->held = NULL;
    lane->team = NULL;
    lane->team_hooks = NULL;
}

Work *work_begin(size_t limit, const WorkHost *host)
{
    RootWork *root = malloc(sizeof *root);

    if (!root)
        return NULL;
    root->budget = (Budget){.limit = limit, .lock = PTHREAD_MUTEX_INITIALIZER};
    start_lane(&root->lane, host);
    start_work(&root->work, &root->lane, &root->budget);
    return &root->work;
}

Work *work_begin_inner(Work *parent)
{
    Work *work = work_resize(parent, NULL, 1, sizeof *work);

    start_work(work, parent->lane, parent->budget);
    work->parent = parent;
    work->sibling = parent->children;
    parent->children = work;
    return work;
}

Work *work_begin_lane(Work *parent)
{
    Work *work = work_begin_inner(parent);

    /* With room on both sides: a lane is written all the time, and must share no cache line. */
    Lane *lane = (Lane *)(NEW(work, char, sizeof(Lane) + 256) + 128);

    start_lane(lane, NULL);
    work->lane = lane;
    return work;
}

void work_lend(Work *work, const Work *user)
{
    work->lane = user->lane;
}

static void empty_work(Work *work)
{
    /* The inner works themselves are among this one's blocks. */
    for (Work *child = work->children; child; child = child->sibling)
        empty_work(child);
    for (WorkCleanup *cleanup = work->cleanups; cleanup; cleanup = cleanup->older)
        cleanup->action(cleanup->argument);
    memory_free_all(work);
}

void work_end(Work *work)
{
    Work *parent = work->parent;

    empty_work(work);
    if (!parent) {
        free(work);
        return;
    }
    Work **link = &parent->children;
    while (*link != work)
        link = &(*link)->sibling;
    *link = work->sibling;
    work_free(parent, work);
}

void work_defer(Work *work, void (*action)(void *), void *argument)
{
    WorkCleanup *cleanup = work_resize(work, NULL, 1, sizeof *cleanup);

    *cleanup = (WorkCleanup){work->cleanups, action, argument};
    work->cleanups = cleanup;
}

void work_raise(Work *work, const Failure *failure)
{
    Lane *lane = work->lane;

    lane->failure = *failure;
    work_halt(work);
    if (lane->landing)
        longjmp(*lane->landing, 1);
    lane->host.raise(&lane->failure);
    __builtin_unreachable();
}

__attribute__((format(printf, 3, 0))) static Failure describe(FailureKind kind, const char *hint,
                                                              const char *format, va_list arguments)
{
    Failure failure = {.kind = kind};

    vsnprintf(failure.message, sizeof failure.message, format, arguments);
    snprintf(failure.hint, sizeof failure.hint, "%s", hint);
    return failure;
}

void work_fail(Work *work, FailureKind kind, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    Failure failure = describe(kind, "", format, arguments);
    va_end(arguments);
    work_raise(work, &failure);
}

void work_fail_hint(Work *work, FailureKind kind, const char *hint, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    Failure failure = describe(kind, hint, format, arguments);
    va_end(arguments);
    work_raise(work, &failure);
}

bool work_try(Work *work, void (*body)(Work *, void *), void *argument, Failure *failure)
{
    Lane *lane = work->lane;
    jmp_buf *outer = lane->landing;
    jmp_buf landing;

    if (setjmp(landing)) {
        lane->landing = outer;
        *failure = lane->failure;
        return false;
    }
    lane->landing = &landing;
    body(work, argument);
    lane->landing = outer;
    return true;
}

void work_halt(Work *work)
{
    if (work->lane->held)
        work_unlock(work);
    if (work->lane->team_hooks)
        work->lane->team_hooks->halt(work);
}

void work_lock(Work *work, pthread_mutex_t *mutex)
{
    pthread_mutex_lock(mutex);
    work->lane->held = mutex;
}

void work_unlock(Work *work)
{
    pthread_mutex_unlock(work->lane->held);
    work->lane->held = NULL;
}

void work_attend(Work *work)
{
    Lane *lane = work->lane;

    lane->patience = STEPS_BETWEEN_ATTENDS;
    if (lane->team_hooks)
        lane->team_hooks->attend(work);
    if (lane->host.attend)
        lane->host.attend(lane->host.context);
}

double clock_seconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
