/*
 * Calls nest, when a miner's input or objective calls a miner, so a backend has a stack of them.
 * Its slot in shared memory shows the innermost. A call reports whenever its work attends to the
 * backend, which it does in every phase, and leaves the stack when its work ends.
 *
 * After an error a work ends with its memory context, but that of a failed cursor lasts until the
 * cursor is closed. So an abort ends the works of the calls that it broke off.
 */
#include "pg/progress.h"

#include "access/xact.h"
#include "catalog/pg_authid.h"
#include "miscadmin.h"
#include "pgstat.h"
#include "postmaster/autovacuum.h"
#include "replication/walsender.h"
#include "storage/ipc.h"
#include "storage/lwlock.h"
#include "storage/shmem.h"
#include "storage/spin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"

#include "pg/settings.h"

#if PG_VERSION_NUM < 170000
#include "storage/backendid.h"
#define MyProcNumber (MyBackendId - 1)
#else
#include "storage/procnumber.h"
#endif

typedef struct Status {
    int pid; /* 0 in a free slot */
    Oid user;
    NameData function;
    TimestampTz start;
    Phase phase;
    int threads;
    uint64 graphs;
    uint64 topologies;
    uint64 patterns;
    uint64 memory;
} Status;

typedef struct Slot {
    slock_t lock;
    Status status;
} Slot;

typedef struct Call {
    struct Call *outer;
    Work *work;
    const Dataset *dataset;
    SubTransactionId subtransaction;
    double start;
    double last_notice;
    Status status;
} Call;

static const char *const phase_names[] = {"reading", "preparing", "searching", "counting"};

static Call *innermost;
static Slot *slots; /* one for each backend; NULL unless the library was preloaded */
static shmem_startup_hook_type next_startup_hook;

static int slot_count(void)
{
#if PG_VERSION_NUM >= 150000
    return MaxBackends;
#else
    return MaxConnections + autovacuum_max_workers + 1 + max_worker_processes + max_wal_senders;
#endif
}

static void attach_slots(void)
{
    bool found;

    if (next_startup_hook)
        next_startup_hook();
    LWLockAcquire(AddinShmemInitLock, LW_EXCLUSIVE);
    slots = ShmemInitStruct("ggpm progress", slot_count() * sizeof(Slot), &found);
    for (int i = 0; !found && i < slot_count(); i++) {
        SpinLockInit(&slots[i].lock);
        slots[i].status.pid = 0;
    }
    LWLockRelease(AddinShmemInitLock);
}

#if PG_VERSION_NUM >= 150000
static shmem_request_hook_type next_request_hook;

static void request_slots(void)
{
    if (next_request_hook)
        next_request_hook();
    RequestAddinShmemSpace(slot_count() * sizeof(Slot));
}
#endif

static void publish(void)
{
    if (!slots || MyProcNumber < 0 || MyProcNumber >= slot_count())
        return;
    Slot *slot = &slots[MyProcNumber];
    Status status = innermost && pgstat_track_activities ? innermost->status : (Status){0};

    SpinLockAcquire(&slot->lock);
    slot->status = status;
    SpinLockRelease(&slot->lock);
}

static void send_notice(void *argument)
{
    const Call *call = argument;
    const Status *status = &call->status;
    char found[80] = "";

    if (status->topologies || status->phase == PHASE_SEARCHING)
        snprintf(found, sizeof found, UINT64_FORMAT " patterns grown, " UINT64_FORMAT " rows, ",
                 status->topologies, status->patterns);
    ereport(NOTICE, (errmsg("%s: %.0f s, %s, %llu graphs, %s%llu MB", NameStr(status->function),
                            call->last_notice - call->start, phase_names[status->phase],
                            (unsigned long long)status->graphs, found,
                            (unsigned long long)status->memory >> 20)));
}

static void update(Call *call)
{
    call->status.graphs = call->dataset->graphs.count;
    call->status.memory = call->work->budget->used;
    publish();
}

static void report(void *argument)
{
    Call *call = argument;
    double now = clock_seconds();

    /* Some miners search several times, and prepare each search anew. */
    if (call->status.phase == PHASE_SEARCHING && !call->work->lane->team)
        call->status.phase = PHASE_PREPARING;
    update(call);
    if (setting_progress_interval_ms &&
        now - call->last_notice >= setting_progress_interval_ms / 1000.0) {
        call->last_notice = now;
        backend_guard(call->work, send_notice, call);
    }
}

/* An abort may free an outer call's memory before an inner one's. */
static void end_call(void *argument)
{
    Call *call = argument;
    Call **link = &innermost;

    while (*link != call)
        link = &(*link)->outer;
    *link = call->outer;
    publish();
}

static void end_calls_since(SubTransactionId subtransaction)
{
    while (innermost && innermost->subtransaction >= subtransaction)
        backend_work_end(innermost->work);
}

static void on_transaction(XactEvent event, void *unused)
{
    if (event == XACT_EVENT_ABORT || event == XACT_EVENT_PARALLEL_ABORT)
        end_calls_since(TopSubTransactionId);
}

static void on_subtransaction(SubXactEvent event, SubTransactionId own, SubTransactionId parent,
                              void *unused)
{
    if (event == SUBXACT_EVENT_ABORT_SUB)
        end_calls_since(own);
}

void progress_init(void)
{
    RegisterXactCallback(on_transaction, NULL);
    RegisterSubXactCallback(on_subtransaction, NULL);
    if (!process_shared_preload_libraries_in_progress)
        return;
#if PG_VERSION_NUM >= 150000
    next_request_hook = shmem_request_hook;
    shmem_request_hook = request_slots;
#else
    RequestAddinShmemSpace(slot_count() * sizeof(Slot));
#endif
    next_startup_hook = shmem_startup_hook;
    shmem_startup_hook = attach_slots;
}

void progress_begin(Work *work, FunctionCallInfo fcinfo, const Dataset *dataset)
{
    const char *function = get_func_name(fcinfo->flinfo->fn_oid);
    Call *call = NEW(work, Call, 1);
    double now = clock_seconds();

    *call = (Call){.outer = innermost,
                   .work = work,
                   .dataset = dataset,
                   .subtransaction = GetCurrentSubTransactionId(),
                   .start = now,
                   .last_notice = now,
                   .status = {.pid = MyProcPid,
                              .user = MyBEEntry ? MyBEEntry->st_userid : InvalidOid,
                              .start = GetCurrentTimestamp(),
                              .threads = setting_threads}};
    namestrcpy(&call->status.function, function ? function : "");
    work_defer(work, end_call, call);
    innermost = call;
    backend_work_watch(work, report, call);
    update(call);
}

void progress_enter(Phase phase)
{
    innermost->status.phase = phase;
    update(innermost);
}

void progress_note_search(const Counters *counters)
{
    innermost->status.phase = PHASE_SEARCHING;
    innermost->status.topologies = counters->topologies;
    innermost->status.patterns = counters->patterns;
}

/* As pg_stat_activity decides whether to show a backend's state and query. */
static bool may_see(const Status *status)
{
    return has_privs_of_role(GetUserId(), ROLE_PG_READ_ALL_STATS) ||
           has_privs_of_role(GetUserId(), status->user);
}

SQL_FUNCTION(ggpm_running_calls)
{
    if (!slots)
        ereport(ERROR, (errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                        errmsg("ggpm_progress needs ggpm in shared_preload_libraries"),
                        errhint("Add it there and restart the server. Progress notices work "
                                "without it: see ggpm.progress_interval.")));
    ReturnSetInfo *rows = rows_begin(fcinfo);

    for (Slot *slot = slots; slot < slots + slot_count(); slot++) {
        SpinLockAcquire(&slot->lock);
        Status status = slot->status;
        SpinLockRelease(&slot->lock);
        if (!status.pid || !may_see(&status))
            continue;

        Datum values[] = {Int32GetDatum(status.pid),
                          CStringGetTextDatum(NameStr(status.function)),
                          CStringGetTextDatum(phase_names[status.phase]),
                          TimestampTzGetDatum(status.start),
                          Int32GetDatum(status.threads),
                          UInt64GetDatum(status.graphs),
                          UInt64GetDatum(status.topologies),
                          UInt64GetDatum(status.patterns),
                          UInt64GetDatum(status.memory)};
        rows_add(rows, values, (bool[lengthof(values)]){0});
    }
    return (Datum)0;
}
