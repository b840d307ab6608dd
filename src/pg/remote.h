/* Runs a step of ggpm_serve on all servers of a PL/Proxy cluster at once. */
#ifndef GGPM_PG_REMOTE_H
#define GGPM_PG_REMOTE_H

#include "pg/serve.h"

typedef struct Server {
    int number;     /* the lowest N of its options pN */
    Datum options;  /* the miner's in the next step, as jsonb */
    Datum patterns; /* to count in the next step: the text of a graph[] */
    Census census;  /* of its input in the last step */
} Server;

typedef struct Cluster {
    const char *name;
    const char *query;
    Datum miner;
    Datum graphs;
    bool quiet; /* the servers have already sent their notices about the input */
    int count;
    Server *servers; /* partitions with the same connection string are one */
} Cluster;

typedef struct RemoteRow {
    int server; /* an index into the cluster's */
    Text pattern;
    int64 support;
    const int64 *ids;
    size_t id_count;
} RemoteRow;

/* Sees each server's rows in their order. A row lasts until it returns. */
typedef void (*RowTaker)(const RemoteRow *row, void *context);

/* Finds the servers, and connects. `arguments` are those of mine_replicated or mine_sharded. */
Cluster cluster_open(const Arguments *arguments);

/* If one server fails, the others are stopped and the error names the one. */
void cluster_run(Cluster *cluster, Step step, RowTaker take, void *context);

#endif
