/*
 * Where the frequent miners put their patterns. A collector either streams them to the caller's
 * thread, or only counts them, to find the support of the k-th.
 */
#ifndef GGPM_MINE_COLLECTOR_H
#define GGPM_MINE_COLLECTOR_H

#include "mine/labelled.h"
#include "mine/mine.h"
#include "search/search.h"

typedef struct Collector Collector;

/* One thread's end of a collector. */
typedef struct Outbox Outbox;

/* With a `sink` it streams. Without, it counts, and raises the search's needs past the top_k. */
Collector *collector_create(Work *work, Search *search, const MineRequest *request,
                            const Hierarchies *hierarchies, size_t graph_count,
                            const RowSink *sink);

/* Hands the rows that other threads have finished to the sink. For the caller's thread. */
void collector_drain(Work *work, Collector *collector);

/* Whether a counting collector has seen top_k patterns that meet the needs. */
bool collector_is_full(const Collector *collector);

Outbox *outbox_create(Collector *collector, const Searcher *searcher);

bool outbox_wants_graphs(const Outbox *outbox);

/* `graphs` are ascending places in the collection, and may be NULL if they are not wanted. */
void outbox_put(Outbox *outbox, const Labelled *pattern, uint32_t support, const uint32_t *graphs);

void outbox_flush(Outbox *outbox);

#endif
