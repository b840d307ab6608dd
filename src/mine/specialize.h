/* Finds the generalized patterns of one topology. Each method is in a file of its own. */
#ifndef GGPM_MINE_SPECIALIZE_H
#define GGPM_MINE_SPECIALIZE_H

#include "mine/columns.h"
#include "mine/mine.h"

/* How deep the specializations of one topology may be nested, which bounds the recursion. */
#define MAX_SPECIALIZATIONS 4096

typedef struct Specializer Specializer;

/* A pattern that meets the search's needs. Its labels are in the specializer's topology. */
typedef struct Specialized {
    uint32_t support;
    uint32_t positives;
    const RowSet *rows;     /* if the method uses columns, and then only if graphs are wanted */
    const uint32_t *graphs; /* if it does not */
} Specialized;

/* The caller fills in the first fields of a zeroed specializer, one for each thread. */
struct Specializer {
    Searcher *searcher;
    const Hierarchies *hierarchies;
    const Variants *variants; /* if the search's graphs stand for those; not with bottom-up */
    Method method; /* any but path substitution; only top-down serves all values of `keep` */
    Keep keep;
    uint32_t min_count; /* what counts as frequent for KEEP_MAXIMAL */
    bool wants_graphs;
    void (*found)(Specializer *specializer, const Specialized *pattern);

    const Level *level;
    bool fruitful;
    Topology topology;
    RowTable table;
    Columns columns;
    Indexes graphs;
    struct Jcan *jcan;
};

/* Returns whether any pattern of the visited topology meets the needs, kept or not. */
bool specialize(Specializer *specializer, Level *level);

/* The pattern's graphs as ascending places in the collection, valid until the next pattern. */
const uint32_t *specialized_graphs(Specializer *specializer, const Specialized *pattern);

/* Between the methods. */

/* Specializes the positions from `first` on, which are at their tops, within a set of rows. */
void specialize_top_down(Specializer *specializer, const RowSet *set, uint32_t first);
void specialize_bottom_up(Specializer *specializer);
void specialize_by_joins(Specializer *specializer, Level *level);

/* Called with each canonical vector that is found, while the method is jCan. */
void jcan_remember(Specializer *specializer);

#endif
