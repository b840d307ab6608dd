/* Memory, dictionaries, sorting and teams. */
#include "base/dictionary.h"
#include "base/hash.h"
#include "base/sort.h"
#include "base/team.h"
#include "support/check.h"

static void allocate_a_lot(Work *work, void *argument)
{
    (void)argument;
    work_alloc(work, (size_t)3 << 30, 1);
}

static void budget_holds(Work *work)
{
    Failure failure;
    WorkMark mark = work_mark(work);

    work_alloc(work, 1 << 20, 1);
    CHECK(work->budget->used > 1 << 20);
    work_release(work, mark);
    CHECK(work->budget->used == 0 && work->budget->peak > 1 << 20);
    CHECK(!work_try(work, allocate_a_lot, NULL, &failure) && failure.kind == FAIL_MEMORY);
    CHECK(work->budget->used == 0);
}

static void count_call(void *calls)
{
    ++*(int *)calls;
}

static void clearing_can_be_stopped(Work *unused)
{
    enum { SIZE = (8 << 20) + 5 };
    int calls = 0;
    Work *work = work_begin(2 * SIZE, &(WorkHost){.attend = count_call, .context = &calls});
    char *bytes = memset(NEW(work, char, SIZE + 1), 1, SIZE + 1);

    (void)unused;
    work_zero(work, bytes, SIZE);
    CHECK(calls >= 8 && memchr(bytes, 1, SIZE + 1) == bytes + SIZE);
    work_end(work);
}

static void dictionary_numbers_in_order(Work *work)
{
    Dictionary dictionary = {0};

    for (uint32_t i = 0; i < 2000; i++) {
        uint32_t value = i % 1000;

        CHECK(dictionary_add(work, &dictionary, (Text){(char *)&value, sizeof value}) == value);
    }
    CHECK(dictionary_find(&dictionary, TEXT("absent")) == NONE);
}

static void sort_orders(Work *work)
{
    uint64_t seed = 1;

    for (size_t count = 0; count < 200; count++) {
        uint64_t *words = NEW(work, uint64_t, count);
        uint64_t sum = 0;

        for (size_t i = 0; i < count; i++) {
            words[i] = random_below(&seed, 50);
            sum += hash_mix(words[i]);
        }
        sort_words(work, words, count);
        for (size_t i = 0; i < count; i++) {
            CHECK(i == 0 || words[i - 1] <= words[i]);
            sum -= hash_mix(words[i]);
        }
        CHECK(sum == 0);
    }
}

static void fail_or_wait(Work *work, uint32_t member, void *failing)
{
    if (member == *(uint32_t *)failing)
        work_fail(work, FAIL_DATA, "member %u", member);
    for (;;)
        work_poll(work, 1);
}

static void run_team(Work *work, void *failing)
{
    team_run(work, 3, fail_or_wait, NULL, failing);
}

static void any_member_stops_the_team(Work *work)
{
    for (uint32_t failing = 0; failing < 3; failing++) {
        Failure failure;

        CHECK(!work_try(work, run_team, &failing, &failure));
        CHECK(failure.kind == FAIL_DATA && failure.message[7] == (char)('0' + failing));
    }
}

int main(void)
{
    RUN(budget_holds);
    RUN(clearing_can_be_stopped);
    RUN(dictionary_numbers_in_order);
    RUN(sort_orders);
    RUN(any_member_stops_the_team);
    return 0;
}
