/* Compares censuses. */
#include "pg/census.h"

#include "base/sort.h"

#define NUMBERED_HINT                                                                              \
    "Without an id column, ids are row numbers. Add one, or set with_ids to false."

/* Row numbers that no one asked for are not part of the data. */
static bool same_input(const Census *a, const Census *b, bool with_ids)
{
    return a->graphs == b->graphs && a->graphs_hash == b->graphs_hash &&
           (a->entries_hash == b->entries_hash || (a->numbered && b->numbered && !with_ids));
}

static int describe_difference(const Census *a, const Census *b)
{
    if (a->graphs != b->graphs)
        return errdetail("One input has %lld graphs, and the other %lld.", (long long)a->graphs,
                         (long long)b->graphs);
    if (a->graphs_hash != b->graphs_hash)
        return errdetail("Both inputs have %lld graphs, but not the same.", (long long)a->graphs);
    if (a->numbered)
        errhint(NUMBERED_HINT);
    return errdetail("Both inputs have the same graphs, under different ids.");
}

void check_replicas(const Cluster *cluster, bool with_ids)
{
    const Server *first = cluster->servers;

    for (const Server *other = first + 1; other < first + cluster->count; other++)
        if (!same_input(&first->census, &other->census, with_ids))
            ereport(ERROR, (errcode(ERRCODE_DATA_EXCEPTION),
                            errmsg("the data differs between the replicas p%d and p%d",
                                   first->number, other->number),
                            describe_difference(&first->census, &other->census)));
}

void check_unchanged(const Cluster *cluster, const Census *before, bool with_ids)
{
    for (int s = 0; s < cluster->count; s++)
        if (!same_input(&before[s], &cluster->servers[s].census, with_ids))
            ereport(ERROR, (errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                            errmsg("the data on server p%d changed between the passes",
                                   cluster->servers[s].number),
                            describe_difference(&before[s], &cluster->servers[s].census)));
}

static _Noreturn void report_shared_id(const Server *a, const Server *b, int64 id)
{
    ereport(ERROR, (errcode(ERRCODE_DATA_EXCEPTION),
                    errmsg("the shards p%d and p%d both have a graph with the id %lld", a->number,
                           b->number, (long long)id),
                    errhint(a->census.numbered ? NUMBERED_HINT
                                               : "If each server holds all the data, use "
                                                 "mine_replicated.")));
    pg_unreachable();
}

/* Whether an id shows in the census: as one of its ends, or within a range without gaps. */
static bool surely_has(const Census *census, int64 id)
{
    bool dense = (uint64)census->highest_id - census->lowest_id == (uint64)census->graphs - 1;

    return id == census->lowest_id || id == census->highest_id ||
           (dense && id > census->lowest_id && id < census->highest_id);
}

static void check_pair(const Server *a, const Server *b, bool with_ids)
{
    const Census *x = &a->census;
    const Census *y = &b->census;
    int64 ends[] = {x->lowest_id, y->lowest_id, x->highest_id, y->highest_id};

    if (x->direction * y->direction < 0)
        ereport(ERROR,
                (errcode(ERRCODE_DATA_EXCEPTION),
                 errmsg("the graphs of shard p%d are directed, and those of p%d undirected",
                        (x->direction > 0 ? a : b)->number, (x->direction > 0 ? b : a)->number),
                 errhint("Use graph_undirected() to drop the directions.")));
    if (!x->graphs || !y->graphs || (!with_ids && (x->numbered || y->numbered)))
        return;
    for (size_t i = 0; i < lengthof(ends); i++)
        if (surely_has(x, ends[i]) && surely_has(y, ends[i]))
            report_shared_id(a, b, ends[i]);
}

void check_shards(const Cluster *cluster, bool with_ids)
{
    for (int a = 0; a < cluster->count; a++)
        for (int b = a + 1; b < cluster->count; b++)
            check_pair(&cluster->servers[a], &cluster->servers[b], with_ids);
}

static int compare_shard_ids(const void *a, const void *b, void *context)
{
    return COMPARE(((const ShardId *)a)->id, ((const ShardId *)b)->id);
}

void check_shard_ids(Work *work, const Cluster *cluster, ShardId *ids, size_t count)
{
    sort_items(work, ids, count, sizeof *ids, compare_shard_ids, NULL);
    for (size_t i = 1; i < count; i++)
        if (ids[i].id == ids[i - 1].id)
            report_shared_id(&cluster->servers[ids[i - 1].server], &cluster->servers[ids[i].server],
                             ids[i].id);
}
