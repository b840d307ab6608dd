/*
 * All parts search the top of the tree. Each pattern there hands its share of the work down to its
 * children; once a share is small, the whole subtree goes to the part that the hash of its code
 * names. Shares derive from supports and codes alone, so all parts agree whatever their row order,
 * threads and memory.
 */
#include "search/parts.h"

#include "base/hash.h"
#include "search/grow.h"

#define PIECES_PER_PART 64

void parts_begin(const Searcher *searcher, Level *root)
{
    root->share = searcher->search->parts > 1 ? 1 : 0;
}

void parts_divide(Searcher *searcher, Level *level)
{
    double total = 0;

    if (level->share == 0)
        return;
    for (size_t i = 0; i < level->extensions.count; i++) {
        Extension *extension = &level->extensions.items[i];

        extension->minimality = extension_minimality(searcher, extension);
        total += extension->minimality != CODE_NOT_LEAST ? extension_support(extension) : 0;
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

bool parts_assign(Searcher *searcher, const Level *parent, const Extension *taken, Level *level)
{
    const Search *search = searcher->search;

    searcher->owned =
        parent->share == 0 || hash_code(&searcher->code) % search->parts == search->part;
    level->share = parent->share * extension_support(taken);
    if (level->share * search->parts * PIECES_PER_PART < 1)
        level->share = 0;
    return searcher->owned || level->share > 0;
}
