/*
 * All parts search the top of the tree. Below it, each subtree goes to the part that the hash of
 * its code names. The parts are even if no subtree is large, and all that is in the top is done by
 * each.
 *
 * Subtrees are large for two reasons, and a pattern stays in the top for either. Its support may be
 * far above the threshold: the number of patterns grows with about the third power of that ratio.
 * Or it lies in a scaffold that a few graphs share, where each later sibling can be added to it as
 * well. For that, each pattern hands a share down to its children, most of it to the first.
 *
 * The constants were fitted to molecules. Everything derives from supports and codes by plain
 * arithmetic, so all parts agree whatever their row order, threads, memory and C library.
 */
#include "search/parts.h"

#include "base/hash.h"
#include "search/grow.h"

#define PIECES_PER_PART 32
#define ROOT_SHARE 0.25
#define MOST_SIBLINGS 8 /* more make no difference */
#define LARGE_GROWTH 131072.0

void parts_begin(const Searcher *searcher, Level *root)
{
    const Search *search = searcher->search;

    root->share =
        search->parts > 1 ? ROOT_SHARE * level_support(root) / search->collection->graph_count : 0;
}

static double weight_of(const Extension *extension)
{
    return 1U << 2 * LEAST(extension->later_children, MOST_SIBLINGS);
}

void parts_divide(Searcher *searcher, Level *level)
{
    double total = 0;

    if (level->share == 0)
        return;
    level->child_count = 0;
    for (size_t i = level->extensions.count; i-- > 0;) {
        Extension *extension = &level->extensions.items[i];

        extension->minimality = extension_minimality(searcher, extension);
        if (extension->minimality != CODE_NOT_LEAST) {
            extension->later_children = level->child_count++;
            total += weight_of(extension);
        }
    }
    level->share /= GREATEST(total, 1);
}

static uint64_t hash_code(const Code *code)
{
    uint64_t hash = code->vertices[0].label;

    for (uint32_t e = 0; e < code->edge_count; e++)
        hash = hash_combine(hash, edge_order(code->edges[e]));
    return hash;
}

/* The square of an estimate of the subtree's size. */
static double growth_of(const Search *search, const Level *parent, const Extension *taken)
{
    double ratio = (double)extension_support(taken) / growth_needs(search).count;
    double cube = ratio * ratio * ratio;

    return cube * cube *
           (1U << (LEAST(taken->later_children, MOST_SIBLINGS) +
                   LEAST(parent->child_count, MOST_SIBLINGS)));
}

/* The largest patterns cost nothing once their parent is counted, unless the miner reads them. */
static bool has_work_below(const Searcher *searcher)
{
    const Search *search = searcher->search;

    return !search->max_edges ||
           searcher->code.edge_count + !search->miner.reads_occurrences < search->max_edges;
}

bool parts_assign(Searcher *searcher, const Level *parent, const Extension *taken, Level *level)
{
    const Search *search = searcher->search;

    searcher->owned =
        parent->share == 0 || hash_code(&searcher->code) % search->parts == search->part;
    level->share = parent->share * weight_of(taken);
    if (level->share > 0 &&
        (!has_work_below(searcher) || (level->share * search->parts * PIECES_PER_PART < 1 &&
                                       growth_of(search, parent, taken) < LARGE_GROWTH)))
        level->share = 0;
    return searcher->owned || level->share > 0;
}
