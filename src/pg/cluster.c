/*
 * mine_replicated and mine_sharded, of the extension ggpm_cluster.
 *
 * Replicas each search one part. Shards each report every pattern that is frequent among their own
 * graphs, then count those that only others reported, and the sums are judged here. Neither knows
 * the k-th support beforehand, so for top_k the threshold comes down in rounds.
 *
 * Each step is a transaction of its own on each server. What makes them one is that each returns a
 * census of the input that it read, and that these must agree.
 */
#include "pg/census.h"

#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/bits.h"
#include "base/sort.h"
#include "mine/tally.h"
#include "pg/miners.h"
#include "pg/options.h"

#define BYTES_PER_COUNT ((size_t)16 << 20) /* of stored patterns in one step, over all shards */

typedef struct Shard {
    Words reported;  /* a set of the tally's rows */
    Indexes missing; /* the rows that it counts in this step */
    size_t counted;  /* how many of them it has answered */
} Shard;

typedef struct Coordinator {
    Work *work;
    Cluster cluster;
    bool sharded;
    Arguments miner;
    Datum options;
    Oid graph_type;
    MineRequest request; /* its taxonomies, keep, top_k and with_graphs */
    bool has_keep;
    Census *censuses; /* by server, or NULL if none was taken */
    int64 graphs;
    VECTOR(ShardId) ids;

    Work *round; /* owns what follows */
    Tally tally;
    Shard *shards;
} Coordinator;

/* Gives a server the user's options for the next step, overridden by those of a JSON object. */
static void set_options(Coordinator *call, int server, const char *json)
{
    call->cluster.servers[server].options = DirectFunctionCall2(
        jsonb_concat, call->options, DirectFunctionCall1(jsonb_in, CStringGetDatum(json)));
}

static char *threshold_members(int64 min_count)
{
    return psprintf("\"top_k\": null, \"min_support\": null, \"min_count\": " INT64_FORMAT,
                    min_count);
}

static void run_step(Coordinator *call, Step step, RowTaker take)
{
    cluster_run(&call->cluster, step, take, call);
    if (call->censuses)
        check_unchanged(&call->cluster, call->censuses, call->request.with_graphs);
    else if (call->sharded)
        check_shards(&call->cluster, call->request.with_graphs);
    else
        check_replicas(&call->cluster, call->request.with_graphs);
}

static void take_ids(const RemoteRow *row, void *context)
{
    Coordinator *call = context;

    for (size_t i = 0; i < row->id_count; i++) {
        VECTOR_PUSH(call->work, call->ids, (ShardId){row->ids[i], row->server});
        work_poll(call->work, 1);
    }
}

static void take_census(Coordinator *call)
{
    const Cluster *cluster = &call->cluster;

    for (int s = 0; s < cluster->count; s++)
        set_options(call, s, call->sharded ? "{}" : "{\"with_ids\": false}");
    run_step(call, STEP_CENSUS, take_ids);
    check_shard_ids(call->work, cluster, call->ids.items, call->ids.count);
    VECTOR_FREE(call->work, call->ids);
    call->censuses = NEW(call->work, Census, cluster->count);
    for (int s = 0; s < cluster->count; s++) {
        call->censuses[s] = cluster->servers[s].census;
        call->graphs += call->sharded || s == 0 ? call->censuses[s].graphs : 0;
    }
}

static void add_support(Work *work, Tallied *sum, const RemoteRow *row)
{
    sum->support += row->support;
    if (row->id_count) {
        VECTOR_RESERVE(work, sum->ids, sum->ids.count + row->id_count);
        memcpy(sum->ids.items + sum->ids.count, row->ids, row->id_count * sizeof(int64));
        sum->ids.count += row->id_count;
    }
    work_poll(work, 64 + row->id_count);
}

static void take_part(const RemoteRow *row, void *context)
{
    Coordinator *call = context;

    add_support(call->round, tally_append(call->round, &call->tally, row->pattern), row);
}

/* With a min_count of 0, the replicas take the user's threshold. */
static void mine_replicas(Coordinator *call, int64 min_count)
{
    const Cluster *cluster = &call->cluster;

    for (int s = 0; s < cluster->count; s++)
        set_options(call, s,
                    psprintf("{\"part\": %d, \"parts\": %d%s%s}", s + 1, cluster->count,
                             min_count ? ", " : "", min_count ? threshold_members(min_count) : ""));
    run_step(call, STEP_MINE, take_part);
    call->graphs = cluster->servers[0].census.graphs;
}

static void take_candidate(const RemoteRow *row, void *context)
{
    Coordinator *call = context;
    uint32 candidate = tally_find(call->round, &call->tally, row->pattern);

    for (int s = 0; s < call->cluster.count; s++)
        if (call->shards[s].reported.count == candidate / 64)
            VECTOR_PUSH(call->round, call->shards[s].reported, 0);
    bits_add(call->shards[row->server].reported.items, candidate);
    add_support(call->round, &call->tally.rows.items[candidate], row);
}

static void take_count(const RemoteRow *row, void *context)
{
    Coordinator *call = context;
    Shard *shard = &call->shards[row->server];

    if (shard->counted == shard->missing.count)
        elog(ERROR, "a shard counted more patterns than it was sent");
    add_support(call->round, &call->tally.rows.items[shard->missing.items[shard->counted++]], row);
}

static Datum patterns_literal(const Coordinator *call, const Indexes *rows)
{
    ArrayBuildState *patterns = initArrayResult(call->graph_type, CurrentMemoryContext, false);

    for (size_t i = 0; i < rows->count; i++) {
        accumArrayResult(patterns, text_datum(call->tally.rows.items[rows->items[i]].pattern),
                         false, call->graph_type, CurrentMemoryContext);
        work_poll(call->work, 64);
    }
    return CStringGetTextDatum(
        OidOutputFunctionCall(F_ARRAY_OUT, makeArrayResult(patterns, CurrentMemoryContext)));
}

static void count_missing(Coordinator *call)
{
    MemoryContext step =
        AllocSetContextCreate(CurrentMemoryContext, "ggpm candidates", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(step);

    for (int s = 0; s < call->cluster.count; s++)
        call->cluster.servers[s].patterns = patterns_literal(call, &call->shards[s].missing);
    run_step(call, STEP_COUNT, take_count);
    for (int s = 0; s < call->cluster.count; s++)
        call->shards[s].missing.count = call->shards[s].counted = 0;
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(step);
}

/* A shard that did not report a candidate has it in fewer graphs than its threshold. */
static int64 highest_support(const Coordinator *call, const int64_t *thresholds, uint32 candidate)
{
    int64 support = call->tally.rows.items[candidate].support;

    for (int s = 0; s < call->cluster.count; s++)
        support += bits_has(call->shards[s].reported.items, candidate) ? 0 : thresholds[s] - 1;
    return support;
}

/* The second pass. Returns how many counts it asked for. */
static size_t complete_supports(Coordinator *call, const int64_t *thresholds, int64 min_count)
{
    size_t asked = 0;
    size_t bytes = 0;

    for (uint32 candidate = 0; candidate < call->tally.rows.count; candidate++) {
        work_poll(call->work, 4 * (size_t)call->cluster.count);
        if (highest_support(call, thresholds, candidate) < min_count)
            continue;
        for (int s = 0; s < call->cluster.count; s++) {
            if (thresholds[s] == 1 || bits_has(call->shards[s].reported.items, candidate))
                continue;
            VECTOR_PUSH(call->round, call->shards[s].missing, candidate);
            bytes += call->tally.rows.items[candidate].pattern.length;
            asked++;
        }
        if (bytes >= BYTES_PER_COUNT) {
            count_missing(call);
            bytes = 0;
        }
    }
    if (bytes)
        count_missing(call);
    return asked;
}

static void mine_shards(Coordinator *call, int64 min_count)
{
    int count = call->cluster.count;
    int64_t *sizes = NEW(call->round, int64_t, count);

    for (int s = 0; s < count; s++)
        sizes[s] = call->censuses[s].graphs;
    const int64_t *thresholds = shard_thresholds(call->round, sizes, count, min_count);

    for (int s = 0; s < count; s++)
        set_options(call, s,
                    psprintf("{%s%s}", threshold_members(thresholds[s]),
                             call->has_keep ? ", \"keep\": \"every\"" : ""));
    call->shards = NEW_ZERO(call->round, Shard, count);
    run_step(call, STEP_MINE, take_candidate);

    size_t asked = complete_supports(call, thresholds, min_count);
    ereport(DEBUG1, (errmsg("mine_sharded: support %lld, %zu candidates, %zu counts asked for",
                            (long long)min_count, call->tally.rows.count, asked)));
    tally_judge(call->round, &call->tally, &call->request, min_count);
}

static void mine_round(Coordinator *call, int64 min_count)
{
    if (call->round)
        work_end(call->round);
    call->round = work_begin_inner(call->work);
    call->tally = (Tally){0};
    (call->sharded ? mine_shards : mine_replicas)(call, min_count);
}

/*
 * Each round mines down to its threshold, so the steps are small: the last must not fall far below
 * the k-th support. Maximality depends on the threshold, which then cannot move.
 */
static void mine_top(Coordinator *call, int64 lowest)
{
    int64 min_count = call->request.keep == KEEP_MAXIMAL ? lowest : call->graphs;

    do {
        min_count = GREATEST(min_count * 3 / 4, lowest);
        mine_round(call, min_count);
    } while (!tally_keep_top(call->round, &call->tally, call->request.top_k) && min_count > lowest);
}

static int compare_ids(const void *a, const void *b, void *context)
{
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

static void return_row(const Coordinator *call, ReturnSetInfo *rows, const Tallied *row)
{
    bool with_ids = call->request.with_graphs;

    if (call->sharded)
        sort_items(call->work, row->ids.items, row->ids.count, sizeof(int64), compare_ids, NULL);
    Datum values[] = {text_datum(row->pattern), Int64GetDatum(row->support),
                      Float8GetDatum((double)row->support / (double)call->graphs),
                      bigints_datum(row->ids.items, row->ids.count * sizeof(int64))};

    rows_add(rows, values, (bool[]){false, false, false, !with_ids});
    pfree(DatumGetPointer(values[0]));
    pfree(DatumGetPointer(values[3]));
    work_poll(call->work, 64 + row->ids.count);
}

/* Reads what the coordinator acts on. The servers check the rest. */
static void read_options(Coordinator *call, const Arguments *arguments)
{
    const char *name = TextDatumGetCString(argument_datum(arguments, "miner"));
    const Arguments *miner = &call->miner;
    Oid graph_out;
    bool is_varlena;

    /* That function is in the schema of ggpm, which need not be that of ggpm_cluster. */
    getTypeOutputInfo(call->graph_type, &graph_out, &is_varlena);
    call->options = PointerGetDatum(DatumGetJsonbP(argument_datum(arguments, "options")));
    call->miner =
        miner_arguments(get_func_namespace(graph_out), name, argument_datum(arguments, "graphs"),
                        DatumGetJsonbP(call->options), false);
    call->has_keep = strcmp(name, "mine_generalized") != 0;
    call->request = (MineRequest){.taxonomy = named_taxonomy(miner, "taxonomy"),
                                  .edge_taxonomy = named_taxonomy(miner, "edge_taxonomy"),
                                  .keep = call->has_keep ? keep_of(miner) : KEEP_EVERY,
                                  .top_k = integer_argument(miner, "top_k", 1, PG_INT32_MAX, 0),
                                  .with_graphs = boolean_argument(miner, "with_ids", true)};
    if (has_argument(miner, "part") || has_argument(miner, "parts"))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("part and parts cannot be given to a cluster"),
                        errdetail("It divides the work by itself.")));
    if (!threshold_of(miner, 1) && !call->request.top_k)
        refuse_argument("For patterns in a tenth of the graphs, pass '{\"min_support\": 0.1}'.",
                        "options must have min_support, min_count or top_k");
}

static Datum coordinate(FunctionCallInfo fcinfo, bool sharded)
{
    Arguments arguments = arguments_of(fcinfo);
    ReturnSetInfo *rows = rows_begin(fcinfo);
    Coordinator call = {.work = backend_work_begin(CurrentMemoryContext),
                        .sharded = sharded,
                        .graph_type = TupleDescAttr(rows->setDesc, 0)->atttypid};

    read_options(&call, &arguments);
    call.cluster = cluster_open(&arguments);
    if (sharded || call.request.top_k) {
        take_census(&call);
        (call.request.top_k ? mine_top : mine_round)(
            &call, GREATEST(threshold_of(&call.miner, call.graphs), 1));
    } else {
        mine_round(&call, 0);
    }
    for (size_t i = 0; i < call.tally.rows.count; i++)
        if (!call.tally.rows.items[i].dropped)
            return_row(&call, rows, &call.tally.rows.items[i]);
    backend_work_end(call.work);
    return (Datum)0;
}

SQL_FUNCTION(ggpm_mine_replicated)
{
    return coordinate(fcinfo, false);
}

SQL_FUNCTION(ggpm_mine_sharded)
{
    return coordinate(fcinfo, true);
}
