/* Threads for one call. */
#include "base/team.h"

#include <signal.h>
#include <time.h>

/* Recursion is bounded by the size of a pattern, and takes well under a megabyte. */
#define STACK_BYTES ((size_t)4 << 20)
#define PAUSE_NANOSECONDS 20000
#define ITEMS_AT_ONCE 32

typedef struct Member {
    Work *work;
    uint32_t index;
    pthread_t thread;
} Member;

typedef struct Team {
    TeamBody body;
    void (*chore)(Work *, void *);
    void *argument;
    Member *members;
    uint32_t started; /* members 1 to this one have a thread */
    atomic_uint running;
    atomic_bool stopped;
    atomic_bool failed;
    Failure failure; /* the first one; read after the threads are joined */
} Team;

static void join_members(Work *work)
{
    Team *team = work->lane->team;

    team->stopped = true;
    for (uint32_t i = 1; i <= team->started; i++)
        pthread_join(team->members[i].thread, NULL);
    work->lane->team = NULL;
    work->lane->team_hooks = NULL;
}

static void attend_as_leader(Work *work)
{
    Team *team = work->lane->team;

    if (team->failed) {
        work_halt(work);
        work_raise(work, &team->failure);
    }
    if (team->chore && !work->lane->held)
        team->chore(work, team->argument);
}

static void attend_as_member(Work *work)
{
    if (work->lane->team->stopped)
        work_fail(work, FAIL_STOPPED, "the call was stopped");
}

static void halt_as_member(Work *work)
{
    Team *team = work->lane->team;

    if (!atomic_exchange(&team->failed, true))
        team->failure = work->lane->failure;
    team->stopped = true;
}

static const TeamHooks leader_hooks = {attend_as_leader, join_members};
static const TeamHooks member_hooks = {attend_as_member, halt_as_member};

static void run_body(Work *work, void *member)
{
    Team *team = work->lane->team;

    team->body(work, ((Member *)member)->index, team->argument);
}

static void *member_main(void *argument)
{
    Member *member = argument;
    Failure failure;

    work_try(member->work, run_body, member, &failure);
    member->work->lane->team->running--;
    return NULL;
}

static int start_thread(Member *member)
{
    pthread_attr_t attributes;
    sigset_t all;
    sigset_t before;
    int error = pthread_attr_init(&attributes);

    if (error)
        return error;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    error = pthread_create(&member->thread, &attributes, member_main, member);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return error;
}

void team_run(Work *work, uint32_t size, TeamBody body, void (*chore)(Work *, void *),
              void *argument)
{
    Work *scope = work_begin_inner(work);
    Team team = {.body = body, .chore = chore, .argument = argument};

    team.members = NEW(scope, Member, size);
    for (uint32_t i = 1; i < size; i++) {
        team.members[i] = (Member){.work = work_begin_lane(scope), .index = i};
        team.members[i].work->lane->team = &team;
        team.members[i].work->lane->team_hooks = &member_hooks;
    }
    work->lane->team = &team;
    work->lane->team_hooks = &leader_hooks;
    for (uint32_t i = 1; i < size; i++) {
        team.running++;
        if (start_thread(&team.members[i]))
            work_fail_hint(work, FAIL_RESOURCES, "Lower ggpm.threads.", "could not start a thread");
        team.started = i;
    }
    body(scope, 0, argument);
    while (team.running)
        team_pause(work);
    attend_as_leader(work);
    join_members(work);
    work_end(scope);
}

struct TeamLoop {
    LoopBody body;
    void *argument;
    Work **lasting;
    size_t count;
    atomic_size_t next;
};

static void run_loop(Work *work, uint32_t member, void *argument)
{
    TeamLoop *loop = argument;

    work_lend(loop->lasting[member], work);
    loop->body(loop->lasting[member], work, loop, loop->argument);
}

void team_loop(Work *work, uint32_t size, size_t count, LoopBody body, void *argument)
{
    size = (uint32_t)GREATEST(LEAST(size, count / ITEMS_AT_ONCE), 1);

    TeamLoop loop = {body, argument, NEW(work, Work *, size), count, 0};
    for (uint32_t member = 0; member < size; member++)
        loop.lasting[member] = work_begin_inner(work);
    if (size > 1) {
        team_run(work, size, run_loop, NULL, &loop);
        return;
    }
    Work *scratch = work_begin_inner(work);

    run_loop(scratch, 0, &loop);
    work_end(scratch);
}

bool team_take(TeamLoop *loop, size_t *start, size_t *end)
{
    *start = atomic_fetch_add(&loop->next, ITEMS_AT_ONCE);
    *end = LEAST(*start + ITEMS_AT_ONCE, loop->count);
    return *start < loop->count;
}

void team_pause(Work *work)
{
    work_attend(work);
    nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
}
