/* Prepares a topology's occurrences, and runs the method. */
#include "mine/specialize.h"

bool specialize(Specializer *specializer, Level *level)
{
    Searcher *searcher = specializer->searcher;
    const Search *search = searcher->search;
    WorkMark mark = work_mark(searcher->work);
    bool may_grow = !search->max_edges || searcher->code.edge_count < search->max_edges;
    uint32_t needed = specializer->keep == KEEP_MAXIMAL ? specializer->min_count
                                                        : least_support(search_needs(search));

    specializer->level = level;
    specializer->fruitful = false;
    topology_begin(&specializer->topology, searcher, level, specializer->hierarchies);
    rows_collect(&specializer->table, &specializer->topology, level, specializer->hierarchies,
                 specializer->keep >= KEEP_CLOSED && may_grow);
    if (specializer->method == METHOD_BOTTOM_UP) {
        specialize_bottom_up(specializer);
    } else {
        if (specializer->variants)
            columns_build_for_variants(&specializer->columns, &specializer->table,
                                       &specializer->topology, level, specializer->variants);
        else
            columns_build(&specializer->columns, &specializer->table, &specializer->topology, level,
                          needed);
        if (specializer->method == METHOD_JCAN)
            specialize_by_joins(specializer, level);
        else
            specialize_top_down(specializer, &specializer->columns.all, 0);
        columns_clear(&specializer->columns);
    }
    work_release(searcher->work, mark);
    return specializer->fruitful;
}

const uint32_t *specialized_graphs(Specializer *specializer, const Specialized *pattern)
{
    if (pattern->graphs)
        return pattern->graphs;
    VECTOR_RESERVE(specializer->searcher->work, specializer->graphs, pattern->support);
    columns_list_graphs(&specializer->columns, pattern->rows, specializer->graphs.items);
    return specializer->graphs.items;
}
