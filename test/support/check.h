/* What the C tests share: assertions, and a work whose failures end the program. */
#ifndef GGPM_TEST_CHECK_H
#define GGPM_TEST_CHECK_H

#include "base/work.h"

#define CHECK(condition) CHECK_THAT(condition, "%s", #condition)
#define CHECK_THAT(condition, ...)                                                                 \
    ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, __VA_ARGS__))

/* Runs `static void test(Work *)` in a work of its own. */
#define RUN(test) check_run(#test, test)

_Noreturn void check_failed(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
Work *check_work(void);
void check_run(const char *name, void (*test)(Work *));

/* Makes each allocation of `body` fail in turn, and expects FAIL_MEMORY and no leak each time. */
void check_allocation_failures(void (*body)(Work *, void *), void *argument);

#endif
