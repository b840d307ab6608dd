/* What the C tests share. */
#include "support/check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void check_failed(const char *file, int line, const char *format, ...)
{
    va_list arguments;

    fflush(stdout);
    fprintf(stderr, "%s:%d: ", file, line);
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _Exit(1);
}

static void raise_unexpected(const Failure *failure)
{
    check_failed(__FILE__, __LINE__, "unexpected failure: %s", failure->message);
}

Work *check_work(void)
{
    Work *work = work_begin((size_t)2 << 30, &(WorkHost){.raise = raise_unexpected});

    CHECK(work);
    return work;
}

void check_run(const char *name, void (*test)(Work *))
{
    Work *work = check_work();

    test(work);
    work_end(work);
    printf("ok - %s\n", name);
}

void check_allocation_failures(void (*body)(Work *, void *), void *argument)
{
    for (long nth = 1;; nth++) {
        Work *outer = check_work();
        Work *work = work_begin_inner(outer);
        size_t before = outer->budget->used;
        Failure failure;

        work->budget->fuse = nth;
        bool succeeded = work_try(work, body, argument, &failure);
        bool blown = work->budget->fuse <= 0;

        CHECK_THAT(succeeded != blown, "allocation %ld: success %d", nth, succeeded);
        CHECK_THAT(succeeded || failure.kind == FAIL_MEMORY, "allocation %ld: %s", nth,
                   failure.message);
        work_end(work);
        CHECK(outer->budget->used < before);
        work_end(outer);
        if (succeeded) {
            CHECK(nth > 1);
            return;
        }
    }
}
