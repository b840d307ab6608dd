/* What a coordinator checks of its servers' inputs. Each function raises an error or returns. */
#ifndef GGPM_PG_CENSUS_H
#define GGPM_PG_CENSUS_H

#include "pg/remote.h"

/* That all servers read the same input in the last step. */
void check_replicas(const Cluster *cluster, bool with_ids);

/* That each read in the last step what its entry in `before` describes. */
void check_unchanged(const Cluster *cluster, const Census *before, bool with_ids);

/* That the inputs of the last step can be one: as far as that shows without their ids. */
void check_shards(const Cluster *cluster, bool with_ids);

typedef struct ShardId {
    int64 id;
    int server;
} ShardId;

/* That no id stands twice. Sorts them. */
void check_shard_ids(Work *work, const Cluster *cluster, ShardId *ids, size_t count);

#endif
